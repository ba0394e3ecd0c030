#include "compiler/unset/masks.h"

#include "compiler/unset/companion.h"

static bool is_shift(tree_code operation)
{
    return operation == LSHIFT_EXPR || operation == RSHIFT_EXPR || operation == LROTATE_EXPR ||
           operation == RROTATE_EXPR;
}

tree masks_operand(gassign *assignment, unsigned number)
{
    tree_code operation = gimple_assign_rhs_code(assignment);
    if (number >= gimple_num_ops(assignment) || (number == 2 && is_shift(operation)))
        return NULL_TREE;
    tree operand = gimple_op(assignment, number);
    return operation == VIEW_CONVERT_EXPR ? TREE_OPERAND(operand, 0) : operand;
}

static bool is_wide(tree type)
{
    return TYPE_PRECISION(type) > COMPANION_BITS;
}

bool masks_can_follow(gassign *assignment)
{
    tree to = TREE_TYPE(gimple_assign_lhs(assignment));
    return !is_wide(to) || SCALAR_FLOAT_TYPE_P(to) ||
           gimple_assign_rhs_code(assignment) == SSA_NAME;
}

bool masks_keep_every_bit(gassign *assignment)
{
    if (gimple_num_ops(assignment) > 2)
        return false;
    tree to = TREE_TYPE(gimple_assign_lhs(assignment));
    tree from = TREE_TYPE(masks_operand(assignment, 1));
    return TYPE_PRECISION(to) == TYPE_PRECISION(from) ||
           (TYPE_PRECISION(to) > TYPE_PRECISION(from) && !SCALAR_FLOAT_TYPE_P(to) &&
            TYPE_UNSIGNED(from));
}

/* As a whole number with the width of `like`. */
static tree as_integer(tree bits, tree like, bool is_unsigned)
{
    unsigned width = MIN(TYPE_PRECISION(like), COMPANION_BITS);
    return fold_convert(build_nonstandard_integer_type(width, is_unsigned), bits);
}

static tree widened(tree value)
{
    return fold_convert(size_type_node, as_integer(value, TREE_TYPE(value), true));
}

static tree both(tree left, tree right)
{
    return fold_build2(BIT_AND_EXPR, size_type_node, left, right);
}

static tree either(tree left, tree right)
{
    return fold_build2(BIT_IOR_EXPR, size_type_node, left, right);
}

static tree inverse(tree bits)
{
    return fold_build1(BIT_NOT_EXPR, size_type_node, bits);
}

/* How a value was made, before any conversions; or null, if not by this operation. */
static gassign *made_with(tree value, tree_code operation)
{
    gassign *made = assignment_of(value);
    while (made != nullptr && gimple_assign_cast_p(made))
        made = assignment_of(gimple_assign_rhs1(made));
    return made != nullptr && gimple_assign_rhs_code(made) == operation ? made : nullptr;
}

/* gcc rewrites `(old & ~mask) | (new & mask)` as `old ^ ((old ^ new) & mask)`. Given the second
 * operand of that, finds `mask`. */
static tree mask_of_merge(tree change)
{
    gassign *masking = made_with(change, BIT_AND_EXPR);
    for (unsigned i = 1; masking != nullptr && i <= 2; i++)
        if (made_with(gimple_op(masking, i), BIT_XOR_EXPR) != nullptr)
            return gimple_op(masking, 3 - i);
    return NULL_TREE;
}

static tree bits_after_xor(tree left, tree right, tree first, tree second)
{
    tree mask = mask_of_merge(right);
    if (mask == NULL_TREE && (mask = mask_of_merge(left)) != NULL_TREE)
        first = second;
    else if (mask == NULL_TREE)
        return either(first, second);
    bool is_at_hand = TREE_CODE(mask) != SSA_NAME || !SSA_NAME_OCCURS_IN_ABNORMAL_PHI(mask);
    return is_at_hand ? both(first, inverse(fold_convert(size_type_node, mask))) : size_constant(0);
}

tree masks_apply(gassign *assignment, tree first, tree second)
{
    tree_code operation = gimple_assign_rhs_code(assignment);
    tree to = TREE_TYPE(gimple_assign_lhs(assignment));
    tree left = masks_operand(assignment, 1), right = gimple_assign_rhs2(assignment);
    if (is_shift(operation)) {
        tree bits = as_integer(first, to, operation != RSHIFT_EXPR || TYPE_UNSIGNED(to));
        return widened(fold_build2(operation, TREE_TYPE(bits), bits, right));
    }
    switch (operation) {
    case BIT_AND_EXPR:
        return either(both(first, either(second, widened(right))), both(second, widened(left)));
    case BIT_IOR_EXPR:
        return either(both(first, either(second, inverse(widened(right)))),
                      both(second, inverse(widened(left))));
    case BIT_XOR_EXPR:
        return bits_after_xor(left, right, first, second);
    case PLUS_EXPR:
        return either(first, second);
    default:
        break;
    }
    if (SCALAR_FLOAT_TYPE_P(to))
        return fold_build3(COND_EXPR, size_type_node,
                           fold_build2(NE_EXPR, boolean_type_node, first, size_constant(0)),
                           all_bits_of(to), size_constant(0));
    tree from = TREE_TYPE(left);
    return widened(as_integer(as_integer(first, from, TYPE_UNSIGNED(from)), to, true));
}
