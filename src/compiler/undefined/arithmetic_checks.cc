/* Makes tests of the marks of arithmetic.h. */
#include "compiler/steps.h"
#include "compiler/undefined/arithmetic_site.h"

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

static basic_block branch_if_wider(code &check, const arithmetic_site &site)
{
    static const tree_code operations[] = {PLUS_EXPR, MINUS_EXPR, MULT_EXPR};
    tree wide = intDI_type_node;
    tree exact = check.compute(operations[site.what.operation], check.value(wide, site.left),
                               check.value(wide, site.right));
    tree kept = check.value(wide, check.value(TREE_TYPE(site.left), exact));
    return check.branch_before(site.mark, NE_EXPR, exact, kept);
}

static basic_block branch_if_overflows(code &check, const arithmetic_site &site)
{
    if (TREE_CODE(site.right) == INTEGER_CST)
        return branch_if_outside(check, site.mark, site.left,
                                 allowed_beside(site.what, wi::to_widest(site.right), false));
    if (TREE_CODE(site.left) == INTEGER_CST)
        return branch_if_outside(check, site.mark, site.right,
                                 allowed_beside(site.what, wi::to_widest(site.left), true));
    /* Unoptimised, gcc's own test would take a jump even when all is well. */
    if (!optimize && 2 * site.what.width <= WIDEST_OPERAND)
        return branch_if_wider(check, site);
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
