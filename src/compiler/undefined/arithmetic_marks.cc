/* Marks the operations of arithmetic.h. */
#include "compiler/emit/emit.h"
#include "compiler/steps.h"
#include "compiler/undefined/arithmetic.h"
#include "compiler/undefined/result_uses.h"

struct marked_operation {
    arithmetic what;
    tree left, right;
};

static bool is_plain_integer(tree type)
{
    return TREE_CODE(type) == INTEGER_TYPE && type_has_mode_precision_p(type);
}

static bool can_overflow(tree type)
{
    return TYPE_OVERFLOW_UNDEFINED(type) && TYPE_PRECISION(type) <= WIDEST_OPERAND &&
           is_left_to_us(SANITIZE_SI_OVERFLOW);
}

static bool can_misconvert(tree from, tree to)
{
    return SCALAR_FLOAT_TYPE_P(from) && !DECIMAL_FLOAT_TYPE_P(from) &&
           TYPE_PRECISION(from) >= TYPE_PRECISION(float_type_node) &&
           TYPE_PRECISION(to) <= WIDEST_OPERAND && is_left_to_us(SANITIZE_FLOAT_CAST);
}

static marked_operation operation_on(tree type, arithmetic_operation kind, tree left, tree right)
{
    arithmetic what = {};
    what.operation = kind;
    what.width = TYPE_PRECISION(type);
    if (TYPE_UNSIGNED(type))
        what.flags |= ARITHMETIC_UNSIGNED;
    if (TYPE_MAIN_VARIANT(signed_type_for(type)) == long_long_integer_type_node ||
        TYPE_MAIN_VARIANT(type) == long_long_unsigned_type_node)
        what.flags |= ARITHMETIC_LONG_LONG;
    return {what, left, right != NULL_TREE ? right : integer_zero_node};
}

/* It has no operands if the statement needs no check. */
static marked_operation operation_of(gassign *statement)
{
    tree type = TREE_TYPE(gimple_assign_lhs(statement));
    tree left = gimple_assign_rhs1(statement), right = gimple_assign_rhs2(statement);
    if (!is_plain_integer(type))
        return {};
    auto if_signed = [&](arithmetic_operation kind) {
        return can_overflow(type) ? operation_on(type, kind, left, right) : marked_operation{};
    };
    switch (gimple_assign_rhs_code(statement)) {
    case PLUS_EXPR:
        /* The parser makes this of `x - 1`. */
        if (TREE_CODE(right) == INTEGER_CST && tree_int_cst_sgn(right) < 0 &&
            !wi::only_sign_bit_p(wi::to_wide(right))) {
            right = wide_int_to_tree(type, -wi::to_wide(right));
            return if_signed(OPERATION_SUBTRACT);
        }
        return if_signed(OPERATION_ADD);
    case MINUS_EXPR:
        return if_signed(OPERATION_SUBTRACT);
    case MULT_EXPR:
        return if_signed(OPERATION_MULTIPLY);
    case NEGATE_EXPR:
        return if_signed(OPERATION_NEGATE);
    case ABS_EXPR:
        return if_signed(OPERATION_ABSOLUTE);
    case FIX_TRUNC_EXPR:
        if (can_misconvert(TREE_TYPE(left), type))
            return operation_on(type, OPERATION_CONVERT, left, NULL_TREE);
        return {};
    case LSHIFT_EXPR:
    case RSHIFT_EXPR:
        if (is_left_to_us(SANITIZE_SHIFT_EXPONENT))
            return operation_on(type, OPERATION_SHIFT, right, NULL_TREE);
        return {};
    default:
        return {};
    }
}

/* gcc makes a loop of `return 1 + length(rest)`. A mark would prevent that, and a program that
 * relies on it would run out of stack. */
static bool ends_a_recursion(const marked_operation &sum)
{
    if (sum.what.operation != OPERATION_ADD || !optimize || !flag_optimize_sibling_calls)
        return false;
    for (tree operand : {sum.left, sum.right})
        if (TREE_CODE(operand) == SSA_NAME && is_gimple_call(SSA_NAME_DEF_STMT(operand)) &&
            gimple_call_fndecl(SSA_NAME_DEF_STMT(operand)) == current_function_decl)
            return true;
    return false;
}

/* gcc makes an unsigned int of a count that was a long. */
static tree with_true_sign(code &before, const marked_operation &found)
{
    gassign *origin = assignment_of(found.left);
    bool was_signed = found.what.operation == OPERATION_SHIFT && origin != nullptr &&
                      CONVERT_EXPR_CODE_P(gimple_assign_rhs_code(origin)) &&
                      !TYPE_UNSIGNED(TREE_TYPE(gimple_assign_rhs1(origin)));
    return was_signed ? before.value(signed_type_for(TREE_TYPE(found.left)), found.left)
                      : found.left;
}

gasm *arithmetic_asm(const char *text, operands inputs, tree output)
{
    vec<tree, va_gc> *in = nullptr, *out = nullptr;
    for (tree input : inputs)
        if (input != NULL_TREE)
            vec_safe_push(in, asm_operand("r", input));
    if (output != NULL_TREE)
        vec_safe_push(out, asm_operand("=r", output));
    gasm *mark = gimple_build_asm_vec(text, in, out, nullptr, nullptr);
    gimple_asm_set_volatile(mark, true);
    return mark;
}

/* All operations that steer one statement share a flag, which is tested after it. */
static tree start_holding(code &before, gimple *steered)
{
    tree flag = create_tmp_reg(unsigned_type_node);
    before.add(gimple_build_assign(flag, build_zero_cst(unsigned_type_node)));
    code after(gimple_location(steered));
    after.add(arithmetic_asm(ARITHMETIC_PASSED, {flag}, NULL_TREE));
    after.put_after(steered);
    return flag;
}

void arithmetic_mark()
{
    hash_map<gimple *, tree> flags;
    for (gimple *statement : statements()) {
        gassign *assignment = dyn_cast<gassign *>(statement);
        marked_operation found = assignment ? operation_of(assignment) : marked_operation{};
        if (found.left == NULL_TREE || ends_a_recursion(found) ||
            arithmetic_is_safe(found.what, found.left, found.right, statement, nullptr))
            continue;
        result_uses uses(assignment);
        found.what.flags |= uses.flags;
        code mark(gimple_location(statement));
        tree flag = NULL_TREE;
        if (uses.last_steered != nullptr) {
            tree &shared = flags.get_or_insert(uses.last_steered);
            flag = shared = shared != NULL_TREE ? shared : start_holding(mark, uses.last_steered);
            found.what.flags |= ARITHMETIC_HELD;
        }
        mark.add(arithmetic_asm(
            ARITHMETIC_MARK,
            {with_true_sign(mark, found), found.right, size_constant(found.what.word), flag},
            flag));
        mark.put_before(statement);
    }
}
