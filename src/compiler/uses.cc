#include "compiler/uses.h"

/* How far to look when two addresses are compared, and when a pointer or a length is traced. */
enum { DEEPEST_COMPARISON = 12, DEEPEST_OFFSET = 3, DEEPEST_LENGTH = 13 };

tree copy_made_by(gimple *statement)
{
    if (gimple_code(statement) == GIMPLE_PHI)
        return gimple_phi_result(statement);
    if (!is_gimple_assign(statement) || TREE_CODE(gimple_assign_lhs(statement)) != SSA_NAME)
        return NULL_TREE;
    tree_code operation = gimple_assign_rhs_code(statement);
    bool copies =
        operation == SSA_NAME || operation == PAREN_EXPR || CONVERT_EXPR_CODE_P(operation);
    return copies ? gimple_assign_lhs(statement) : NULL_TREE;
}

static bool follows(gimple *statement, tree pointer, int depth)
{
    if (!is_gimple_assign(statement) && !is_gimple_call(statement))
        return false;
    for (unsigned i = 0; i < gimple_num_ops(statement); i++) {
        tree base = gimple_op(statement, i);
        while (base != NULL_TREE && handled_component_p(base))
            base = TREE_OPERAND(base, 0);
        if (base != NULL_TREE &&
            (TREE_CODE(base) == MEM_REF || TREE_CODE(base) == TARGET_MEM_REF) &&
            TREE_OPERAND(base, 0) == pointer)
            return true;
    }
    if (is_gimple_call(statement))
        return gimple_call_fn(statement) == pointer;
    if (gimple_assign_rhs_code(statement) == POINTER_PLUS_EXPR && depth > 0 &&
        gimple_assign_rhs1(statement) == pointer)
        for (gimple *reader : readers(gimple_assign_lhs(statement)))
            if (gimple_bb(reader) == gimple_bb(statement) &&
                follows(reader, gimple_assign_lhs(statement), depth - 1))
                return true;
    return false;
}

/* The length of an array on the stack moves the stack pointer, which is then followed. */
static bool moves_the_stack(gimple *statement, int depth)
{
    if (gimple_alloca_call_p(statement))
        return true;
    if (depth == 0 || !is_gimple_assign(statement) ||
        TREE_CODE(gimple_assign_lhs(statement)) != SSA_NAME)
        return false;
    for (gimple *reader : readers(gimple_assign_lhs(statement)))
        if (gimple_bb(reader) == gimple_bb(statement) && moves_the_stack(reader, depth - 1))
            return true;
    return false;
}

use use_by(gimple *statement, tree value)
{
    if (follows(statement, value, DEEPEST_OFFSET) ||
        (cfun->calls_alloca && moves_the_stack(statement, DEEPEST_LENGTH)))
        return use::pointer;
    if (copy_made_by(statement) != NULL_TREE || gimple_code(statement) == GIMPLE_ASM)
        return use::none;
    if (!is_gimple_assign(statement))
        return use::value;
    bool is_first = gimple_assign_rhs1(statement) == value;
    switch (gimple_assign_rhs_code(statement)) {
    case SSA_NAME:
        return is_first && !gimple_has_volatile_ops(statement) ? use::none : use::value;
    case COND_EXPR:
        return is_first ? use::value : use::none;
    case BIT_FIELD_REF:
    case BIT_INSERT_EXPR:
    case COMPLEX_EXPR:
    case CONSTRUCTOR:
    case VIEW_CONVERT_EXPR:
        return use::none;
    case LSHIFT_EXPR:
    case RSHIFT_EXPR:
        return is_first ? use::masked : use::value;
    case BIT_AND_EXPR:
    case BIT_IOR_EXPR:
    case BIT_NOT_EXPR:
    case BIT_XOR_EXPR:
        return use::masked;
    default:
        return use::value;
    }
}

/* Unoptimised code works out an address anew each time that the source spells it. */
static bool spelled_alike(tree left, tree right, int depth)
{
    if (left == NULL_TREE || right == NULL_TREE)
        return left == right;
    if (left == right || operand_equal_p(left, right, OEP_MATCH_SIDE_EFFECTS))
        return true;
    if (depth == 0 || TREE_CODE(left) != TREE_CODE(right))
        return false;
    if (EXPR_P(left)) {
        for (int i = 0; i < TREE_OPERAND_LENGTH(left); i++)
            if (!spelled_alike(TREE_OPERAND(left, i), TREE_OPERAND(right, i), depth - 1))
                return false;
        return true;
    }
    gassign *first = assignment_of(left), *second = assignment_of(right);
    if (first == nullptr || second == nullptr ||
        gimple_assign_rhs_code(first) != gimple_assign_rhs_code(second))
        return false;
    for (unsigned i = 1; i < gimple_num_ops(first); i++)
        if (!spelled_alike(gimple_op(first, i), gimple_op(second, i), depth - 1))
            return false;
    return true;
}

/* Whether the value goes back to `home` with some of its bits forced by & or |. */
static bool returns_masked(tree value, tree home, bool forced, hash_set<tree> (&seen)[2])
{
    if (seen[forced].add(value))
        return false;
    for (gimple *reader : readers(value)) {
        if (gimple_store_p(reader)) {
            if (forced && spelled_alike(gimple_get_lhs(reader), home, DEEPEST_COMPARISON))
                return true;
        } else if (tree copy = copy_made_by(reader)) {
            if (returns_masked(copy, home, forced, seen))
                return true;
        } else if (is_gimple_assign(reader)) {
            tree_code operation = gimple_assign_rhs_code(reader);
            bool forces = operation == BIT_AND_EXPR || operation == BIT_IOR_EXPR;
            if ((use_by(reader, value) == use::masked || (forced && operation == PLUS_EXPR)) &&
                returns_masked(gimple_assign_lhs(reader), home, forced || forces, seen))
                return true;
        }
    }
    return false;
}

static bool is_sure_to_reach(basic_block from, basic_block to)
{
    return dominated_by_p(CDI_POST_DOMINATORS, from, to);
}

static bool is_sure_to_read(gimple *reader, tree value)
{
    basic_block from = gimple_bb(SSA_NAME_DEF_STMT(value));
    gphi *merge = dyn_cast<gphi *>(reader);
    if (merge == nullptr)
        return is_sure_to_reach(from, gimple_bb(reader));
    for (unsigned i = 0; i < gimple_phi_num_args(merge); i++) {
        basic_block before = gimple_phi_arg_edge(merge, i)->src;
        if (gimple_phi_arg_def(merge, i) == value && single_succ_p(before) &&
            is_sure_to_reach(from, before))
            return true;
    }
    return false;
}

enum class paths { all, any };

static use strongest_use(tree value, paths which, hash_set<tree> &seen)
{
    use strongest = use::none;
    for (gimple *reader : readers(value)) {
        if (which == paths::all && !is_sure_to_read(reader, value))
            continue;
        tree copy = copy_made_by(reader);
        use found =
            copy && !seen.add(copy) ? strongest_use(copy, which, seen) : use_by(reader, value);
        strongest = MAX(strongest, found);
    }
    return strongest;
}

use use_of_load(gassign *load)
{
    tree value = gimple_assign_lhs(load);
    if (TREE_CODE(value) != SSA_NAME)
        return use::none;
    hash_set<tree> copies;
    use strongest = strongest_use(value, paths::all, copies);
    if (strongest != use::masked)
        return strongest;
    hash_set<tree> seen[2];
    return returns_masked(value, gimple_assign_rhs1(load), false, seen) ? use::none : use::value;
}

HOST_WIDE_INT bytes_kept_of(gimple *load)
{
    tree value = is_gimple_assign(load) ? gimple_assign_lhs(load) : NULL_TREE;
    if (value == NULL_TREE || TREE_CODE(value) != SSA_NAME || !has_single_use(value) ||
        !is_gimple_assign(readers(value)[0]))
        return 0;
    gimple *next = readers(value)[0];
    if (CONVERT_EXPR_CODE_P(gimple_assign_rhs_code(next)))
        return bytes_kept_of(next);
    if (gimple_assign_rhs_code(next) != BIT_AND_EXPR || !tree_fits_uhwi_p(gimple_assign_rhs2(next)))
        return 0;
    return CEIL(floor_log2(tree_to_uhwi(gimple_assign_rhs2(next))) + 1, BITS_PER_UNIT);
}

bool is_used_on_some_paths(gassign *load)
{
    tree value = gimple_assign_lhs(load);
    hash_set<tree> copies;
    return TREE_CODE(value) == SSA_NAME && use_of_load(load) == use::none &&
           strongest_use(value, paths::any, copies) >= use::value;
}
