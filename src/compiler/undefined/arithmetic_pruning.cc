/* Drops the marks of arithmetic.h that are safe or repeated, and moves some out of their loops. */
#include "compiler/steps.h"
#include "compiler/undefined/arithmetic_site.h"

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

/* Whether the same operation on the same values has come before, on every path. */
static bool is_repeated(const arithmetic_site &site)
{
    tree value = TREE_CODE(site.left) == SSA_NAME ? site.left : site.right;
    if (TREE_CODE(value) != SSA_NAME)
        return false;
    for (gimple *reader : readers(value)) {
        if (reader == site.mark || !is_arithmetic_mark(reader))
            continue;
        arithmetic_site other(reader);
        basic_block block = gimple_bb(site.mark);
        if (other.what.operation == site.what.operation && other.what.width == site.what.width &&
            !((other.what.flags ^ site.what.flags) & ARITHMETIC_UNSIGNED) &&
            operand_equal_p(other.left, site.left, 0) &&
            operand_equal_p(other.right, site.right, 0) &&
            (gimple_bb(reader) == block ? gimple_uid(reader) < gimple_uid(site.mark)
                                        : dominated_by_p(CDI_DOMINATORS, block, gimple_bb(reader))))
            return true;
    }
    return false;
}

static bool is_same_on_each_pass(tree value, const class loop *around)
{
    basic_block origin =
        TREE_CODE(value) == SSA_NAME ? gimple_bb(SSA_NAME_DEF_STMT(value)) : nullptr;
    return origin == nullptr || !flow_bb_inside_loop_p(around, origin);
}

/* The one way into a loop that is sure to come to this mark, with the same values on each pass. */
static edge way_to_move_to(const arithmetic_site &site)
{
    basic_block block = gimple_bb(site.mark);
    const class loop *around = block->loop_father;
    if (around->header != block || around->latch == nullptr || EDGE_COUNT(block->preds) != 2 ||
        !is_same_on_each_pass(site.left, around) || !is_same_on_each_pass(site.right, around))
        return nullptr;
    for (gimple_stmt_iterator at = gsi_start_bb(block); gsi_stmt(at) != site.mark; gsi_next(&at))
        if (is_gimple_call(gsi_stmt(at)) && !(gimple_call_flags(gsi_stmt(at)) & ECF_NOVOPS))
            return nullptr;
    edge way = EDGE_PRED(block, EDGE_PRED(block, 0)->src == around->latch);
    return way->flags & EDGE_COMPLEX ? nullptr : way;
}

/* It is then too far from its access to wait for it. */
static void move_out_of_loop(const arithmetic_site &site, edge way)
{
    arithmetic what = site.what;
    what.flags &= ~ARITHMETIC_HELD;
    code moved(gimple_location(site.mark));
    moved.add(arithmetic_asm(ARITHMETIC_MARK, {site.left, site.right, size_constant(what.word)},
                             NULL_TREE));
    moved.put_on(way);
    site.remove(nullptr);
}

void arithmetic_prune()
{
    statements all;
    auto_vec<gimple *> marks, needless, needed;
    for (gimple *statement : all)
        if (is_arithmetic_mark(statement)) {
            gimple_set_uid(statement, marks.length());
            marks.safe_push(statement);
        }
    if (marks.is_empty())
        return;
    calculate_dominance_info(CDI_DOMINATORS);
    {
        gimple_ranger ranges;
        for (gimple *mark : marks) {
            arithmetic_site site(mark);
            bool is_needless =
                arithmetic_is_safe(site.what, site.left, site.right, mark, &ranges) ||
                is_repeated(site);
            (is_needless ? needless : needed).safe_push(mark);
        }
    }
    for (gimple *mark : needless)
        arithmetic_site(mark).remove(nullptr);
    for (gimple *mark : needed)
        if (edge way = way_to_move_to(arithmetic_site(mark)))
            move_out_of_loop(arithmetic_site(mark), way);
    for (gimple *statement : all)
        if (is_asm_of(statement, ARITHMETIC_PASSED) && integer_zerop(flag_of(statement)))
            remove_statement(statement);
}
