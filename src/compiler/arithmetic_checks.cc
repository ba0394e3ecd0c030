/* Drops the marks of arithmetic.h that are safe, and makes tests of the others. */
#include "compiler/arithmetic.h"
#include "compiler/emit.h"
#include "compiler/steps.h"

struct interval {
    widest_int least, most;

    bool holds(const interval &inner) const
    {
        return wi::les_p(least, inner.least) && wi::les_p(inner.most, most);
    }
};

static interval interval_of(unsigned width, signop sign)
{
    return {widest_int::from(wi::min_value(width, sign), sign),
            widest_int::from(wi::max_value(width, sign), sign)};
}

static interval interval_of(tree type)
{
    return interval_of(TYPE_PRECISION(type), TYPE_SIGN(type));
}

static interval possible_values(tree value, gimple *at, range_query *ranges)
{
    tree type = TREE_TYPE(value);
    if (TREE_CODE(value) == INTEGER_CST)
        return {wi::to_widest(value), wi::to_widest(value)};
    int_range_max range;
    if (ranges != nullptr && ranges->range_of_expr(range, value, at) && !range.undefined_p())
        return {widest_int::from(range.lower_bound(), TYPE_SIGN(type)),
                widest_int::from(range.upper_bound(), TYPE_SIGN(type))};
    gassign *origin = assignment_of(value);
    if (origin != nullptr && CONVERT_EXPR_CODE_P(gimple_assign_rhs_code(origin)))
        if (tree from = TREE_TYPE(gimple_assign_rhs1(origin));
            INTEGRAL_TYPE_P(from) && interval_of(type).holds(interval_of(from)))
            return interval_of(from);
    return interval_of(type);
}

bool arithmetic_is_safe(arithmetic what, tree left, tree right, gimple *at, range_query *ranges)
{
    if (what.operation == OPERATION_CONVERT)
        return false;
    interval a = possible_values(left, at, ranges), b = possible_values(right, at, ranges);
    interval room = interval_of(what.width, SIGNED);
    switch (what.operation) {
    case OPERATION_ADD:
        return room.holds({a.least + b.least, a.most + b.most});
    case OPERATION_SUBTRACT:
        return room.holds({a.least - b.most, a.most - b.least});
    case OPERATION_MULTIPLY:
        for (const widest_int &x : {a.least, a.most})
            for (const widest_int &y : {b.least, b.most})
                if (!room.holds({x * y, x * y}))
                    return false;
        return true;
    case OPERATION_SHIFT:
        return interval{0, what.width - 1}.holds(a);
    default:
        return a.least != room.least;
    }
}

struct arithmetic_site {
    gasm *mark;
    arithmetic what;
    tree left, right;

    explicit arithmetic_site(gimple *statement) : mark(as_a<gasm *>(statement))
    {
        left = input(0);
        right = input(1);
        what.word = tree_to_uhwi(input(2));
    }

    tree input(unsigned number) const
    {
        return TREE_VALUE(gimple_asm_input_op(mark, number));
    }

    /* For a mark that has gone wrong if control has come from `bad`, which may be null. */
    void remove(basic_block bad) const
    {
        if (what.flags & ARITHMETIC_HELD) {
            tree flag = input(3);
            if (bad != nullptr) {
                gphi *join = create_phi_node(make_ssa_name(unsigned_type_node), gimple_bb(mark));
                for (edge way : gimple_bb(mark)->preds)
                    add_phi_arg(join, way->src == bad ? build_one_cst(unsigned_type_node) : flag,
                                way, UNKNOWN_LOCATION);
                flag = gimple_phi_result(join);
            }
            replace_uses_by(TREE_VALUE(gimple_asm_output_op(mark, 0)), flag);
        }
        remove_statement(mark);
    }
};

static tree flag_of(gimple *passed)
{
    return TREE_VALUE(gimple_asm_input_op(as_a<gasm *>(passed), 0));
}

void arithmetic_prune()
{
    gimple_ranger *ranges = nullptr;
    auto_vec<gimple *> safe;
    statements all;
    for (gimple *statement : all) {
        if (!is_arithmetic_mark(statement))
            continue;
        if (ranges == nullptr) {
            calculate_dominance_info(CDI_DOMINATORS);
            ranges = new gimple_ranger;
        }
        arithmetic_site site(statement);
        if (arithmetic_is_safe(site.what, site.left, site.right, statement, ranges))
            safe.safe_push(statement);
    }
    delete ranges;
    for (gimple *mark : safe)
        arithmetic_site(mark).remove(nullptr);
    for (gimple *statement : all)
        if (is_asm_of(statement, ARITHMETIC_PASSED) && integer_zerop(flag_of(statement)))
            remove_statement(statement);
}

static basic_block branch_if_outside(code &check, gimple *mark, tree value, interval allowed)
{
    tree type = TREE_TYPE(value);
    interval all = interval_of(type);
    tree least = wide_int_to_tree(type, wi::smax(allowed.least, all.least));
    tree most = wide_int_to_tree(type, wi::smin(allowed.most, all.most));
    if (wi::les_p(allowed.least, all.least))
        return check.branch_before(mark, GT_EXPR, value, most);
    if (wi::ges_p(allowed.most, all.most))
        return check.branch_before(mark, LT_EXPR, value, least);
    tree plain = unsigned_type_for(type);
    auto above_least = [&](tree number) {
        return check.value(plain, fold_build2(MINUS_EXPR, plain, fold_convert(plain, number),
                                              fold_convert(plain, least)));
    };
    return check.branch_before(mark, GT_EXPR, above_least(value), above_least(most));
}

/* What the other operand may be, when the left one is this constant; or for a subtraction, when
 * either is. */
static interval allowed_beside(arithmetic what, const widest_int &constant, bool is_left)
{
    auto [least, most] = interval_of(what.width, SIGNED);
    if (what.operation == OPERATION_ADD)
        return {least - constant, most - constant};
    if (what.operation == OPERATION_SUBTRACT)
        return is_left ? interval{constant - most, constant - least}
                       : interval{least + constant, most + constant};
    if (wi::neg_p(constant))
        std::swap(least, most);
    return {wi::sdiv_trunc(least, constant), wi::sdiv_trunc(most, constant)};
}

static basic_block branch_if_overflows(code &check, const arithmetic_site &site)
{
    if (TREE_CODE(site.right) == INTEGER_CST)
        return branch_if_outside(check, site.mark, site.left,
                                 allowed_beside(site.what, wi::to_widest(site.right), false));
    if (TREE_CODE(site.left) == INTEGER_CST)
        return branch_if_outside(check, site.mark, site.right,
                                 allowed_beside(site.what, wi::to_widest(site.left), true));
    static const internal_fn tests[] = {IFN_ADD_OVERFLOW, IFN_SUB_OVERFLOW, IFN_MUL_OVERFLOW};
    tree type = TREE_TYPE(site.left), both = make_ssa_name(build_complex_type(type));
    gcall *test = gimple_build_call_internal(tests[site.what.operation], 2, site.left, site.right);
    gimple_call_set_lhs(test, both);
    gimple_call_set_nothrow(test, true);
    check.add(test);
    return check.branch_before(site.mark, NE_EXPR,
                               check.value(type, build1(IMAGPART_EXPR, type, both)),
                               build_zero_cst(type));
}

/* The fraction is dropped, so anything short of the next whole number fits. Not a number fails. */
static basic_block branch_if_misconverted(code &check, const arithmetic_site &site)
{
    tree type = TREE_TYPE(site.left);
    interval room =
        interval_of(site.what.width, site.what.flags & ARITHMETIC_UNSIGNED ? UNSIGNED : SIGNED);
    auto real = [&](const widest_int &whole) {
        REAL_VALUE_TYPE number;
        real_from_integer(&number, TYPE_MODE(type), whole, SIGNED);
        return build_real(type, number);
    };
    /* Where the number below the least has no float of its own, it is rounded to the least. */
    tree below = real(room.least - 1), above = real(room.most + 1);
    tree_code too_low = operand_equal_p(below, real(room.least), 0) ? UNLT_EXPR : UNLE_EXPR;
    basic_block bad = check.branch_before(site.mark, too_low, site.left, below);
    basic_block also_bad = check.branch_before(site.mark, UNGE_EXPR, site.left, above);
    basic_block between = single_succ(bad);
    redirect_edge_succ(single_succ_edge(bad), also_bad);
    between->count = single_pred_edge(between)->count();
    return also_bad;
}

static basic_block branch_if_undefined(code &check, const arithmetic_site &site)
{
    widest_int most = interval_of(site.what.width, SIGNED).most;
    switch (site.what.operation) {
    case OPERATION_CONVERT:
        return branch_if_misconverted(check, site);
    case OPERATION_SHIFT:
        return branch_if_outside(check, site.mark, site.left, {0, site.what.width - 1});
    case OPERATION_NEGATE:
    case OPERATION_ABSOLUTE:
        return branch_if_outside(check, site.mark, site.left, {-most, most});
    default:
        return branch_if_overflows(check, site);
    }
}

static void check_site(const arithmetic_site &site)
{
    if (arithmetic_is_safe(site.what, site.left, site.right, site.mark, nullptr))
        return site.remove(nullptr);
    code check(gimple_location(site.mark));
    basic_block bad = branch_if_undefined(check, site);
    tree left = site.left;
    if (site.what.operation == OPERATION_CONVERT)
        left =
            fold_build1(VIEW_CONVERT_EXPR, uint64_type_node, check.value(double_type_node, left));
    check.ask("__heapguard_bad_arithmetic",
              {check.value(size_type_node, left), check.value(size_type_node, site.right),
               size_constant(site.what.word)});
    check.put_in(bad);
    site.remove(bad);
}

static void check_flag(gimple *passed)
{
    tree flag = flag_of(passed);
    if (!integer_zerop(flag)) {
        code check(gimple_location(passed));
        basic_block held =
            check.branch_before(passed, NE_EXPR, flag, build_zero_cst(TREE_TYPE(flag)));
        check.ask("__heapguard_arithmetic_passed", {});
        check.put_in(held);
    }
    remove_statement(passed);
}

void arithmetic_check()
{
    for (gimple *statement : statements())
        if (is_arithmetic_mark(statement))
            check_site(arithmetic_site(statement));
        else if (is_asm_of(statement, ARITHMETIC_PASSED))
            check_flag(statement);
}
