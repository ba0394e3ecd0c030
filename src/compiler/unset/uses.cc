#include "compiler/unset/uses.h"

#include "compiler/emit/emit.h"
#include "compiler/emit/libraries.h"
#include "compiler/undefined/arithmetic.h"
#include "protocol/rebuilt.h"

/* How many steps lead from a value to an address at most. */
enum { LONGEST_ADDRESS = 14 };

bool is_scalar(tree type)
{
    return INTEGRAL_TYPE_P(type) || POINTER_TYPE_P(type) || SCALAR_FLOAT_TYPE_P(type);
}

bool is_temporary(tree value)
{
    return SSA_NAME_VAR(value) == NULL_TREE || DECL_ARTIFICIAL(SSA_NAME_VAR(value));
}

static bool is_conversion(gimple *statement)
{
    tree result = is_gimple_assign(statement) ? gimple_assign_lhs(statement) : NULL_TREE;
    if (result == NULL_TREE || TREE_CODE(result) != SSA_NAME || !is_scalar(TREE_TYPE(result)))
        return false;
    tree_code operation = gimple_assign_rhs_code(statement);
    return operation == SSA_NAME || operation == PAREN_EXPR || CONVERT_EXPR_CODE_P(operation) ||
           (operation == VIEW_CONVERT_EXPR && !gimple_assign_load_p(statement));
}

static bool is_only_returned(tree value, int depth = 3)
{
    if (depth == 0 || !is_temporary(value) || has_zero_uses(value))
        return false;
    for (gimple *reader : readers(value)) {
        bool passes_on = gimple_code(reader) == GIMPLE_PHI || gimple_assign_ssa_name_copy_p(reader);
        if (passes_on ? !is_only_returned(value_made_by(reader), depth - 1)
                      : gimple_code(reader) != GIMPLE_RETURN)
            return false;
    }
    return true;
}

/* libc follows a pointer to anything in particular. printf's %p and memcpy of 0 bytes do not. */
static bool is_followed_by_libc(gcall *call, tree value)
{
    tree callee = gimple_call_fndecl(call);
    if (!POINTER_TYPE_P(TREE_TYPE(value)) || !is_system_function(callee))
        return false;
    tree target = TYPE_MAIN_VARIANT(TREE_TYPE(TREE_TYPE(value)));
    if (stdarg_p(TREE_TYPE(callee)))
        return target == char_type_node;
    return !VOID_TYPE_P(target) || is_call_of(call, "free") || DECL_IS_OPERATOR_DELETE_P(callee);
}

static bool follows(gimple *statement, tree value)
{
    if (!is_gimple_assign(statement) && !is_gimple_call(statement))
        return false;
    for (unsigned i = 0; i < gimple_num_ops(statement); i++) {
        tree base = gimple_op(statement, i);
        while (base != NULL_TREE && handled_component_p(base))
            base = TREE_OPERAND(base, 0);
        if (base != NULL_TREE &&
            (TREE_CODE(base) == MEM_REF || TREE_CODE(base) == TARGET_MEM_REF) &&
            TREE_OPERAND(base, 0) == value)
            return true;
    }
    gcall *call = dyn_cast<gcall *>(statement);
    return call != nullptr &&
           (gimple_call_fn(call) == value || gimple_alloca_call_p(call) ||
            (is_call_of(call, "__heapguard_bad_index") && gimple_call_arg(call, 1) == value) ||
            is_followed_by_libc(call, value));
}

/* `(word & 0xF0) + digit` sets some bits, as | would. */
static bool adds_to_masked(gassign *sum, tree value)
{
    gassign *made = assignment_of(value);
    if (made != nullptr && gimple_assign_cast_p(made))
        made = assignment_of(gimple_assign_rhs1(made));
    return INTEGRAL_TYPE_P(TREE_TYPE(gimple_assign_lhs(sum))) && made != nullptr &&
           gimple_assign_rhs_code(made) == BIT_AND_EXPR;
}

static use use_by_assignment(gassign *assignment, tree value)
{
    tree result = gimple_assign_lhs(assignment);
    bool is_first = gimple_assign_rhs1(assignment) == value;
    if (is_conversion(assignment))
        return !optimize && is_only_returned(result) ? use::returned : use::copied;
    if (gimple_store_p(assignment))
        return is_first && !gimple_has_volatile_ops(assignment) && !is_part_of(result, value)
                   ? use::stored
                   : use::value;
    use masked = is_scalar(TREE_TYPE(result)) ? use::masked : use::none;
    switch (gimple_assign_rhs_code(assignment)) {
    case COND_EXPR:
        return is_first ? use::value : use::none;
    case BIT_FIELD_REF:
    case BIT_INSERT_EXPR:
    case COMPLEX_EXPR:
    case CONSTRUCTOR:
    case VIEW_CONVERT_EXPR:
    case NOP_EXPR:
        return use::none;
    case LSHIFT_EXPR:
    case RSHIFT_EXPR:
    case LROTATE_EXPR:
    case RROTATE_EXPR:
        return gimple_assign_rhs2(assignment) == value ? use::value : masked;
    case BIT_AND_EXPR:
    case BIT_IOR_EXPR:
    case BIT_NOT_EXPR:
    case BIT_XOR_EXPR:
        return masked;
    case PLUS_EXPR:
        return adds_to_masked(assignment, value) ? masked : use::value;
    default:
        return use::value;
    }
}

/* The mark of an overflow check comes just before its arithmetic, and is to be told after it. */
static bool is_used_beside(gimple *mark, tree value)
{
    gimple_stmt_iterator at = gsi_for_stmt(mark);
    gsi_next_nondebug(&at);
    gassign *next = gsi_end_p(at) ? nullptr : dyn_cast<gassign *>(gsi_stmt(at));
    return next != nullptr &&
           (gimple_assign_rhs1(next) == value || gimple_assign_rhs2(next) == value) &&
           use_by_assignment(next, value) == use::value;
}

use use_by(gimple *statement, tree value)
{
    if (follows(statement, value))
        return use::followed;
    switch (gimple_code(statement)) {
    case GIMPLE_PHI:
        return use::copied;
    case GIMPLE_ASSIGN:
        return use_by_assignment(as_a<gassign *>(statement), value);
    case GIMPLE_RETURN:
        return use::returned;
    case GIMPLE_ASM:
        return is_arithmetic_mark(statement) && is_used_beside(statement, value) ? use::value
                                                                                 : use::none;
    case GIMPLE_CALL:
        return is_library_call(statement) && !is_call_of(statement, "__heapguard_bad_index")
                   ? use::none
                   : use::value;
    default:
        return use::value;
    }
}

bool may_store_unset_bits(gimple *statement)
{
    tree target = gimple_get_lhs(statement);
    if (target == NULL_TREE || is_gimple_reg(target))
        return false;
    if (is_gimple_call(statement))
        return !gimple_call_internal_p(statement);
    tree value = gimple_assign_rhs1(statement);
    if (is_gimple_min_invariant(value) || TREE_CODE(value) == CONSTRUCTOR)
        return false;
    gassign *made = assignment_of(value);
    return made == nullptr || gimple_assign_single_p(made) ||
           use_by_assignment(made, gimple_assign_rhs1(made)) != use::value;
}

/* The fill makes an index of four bytes or more miss any array, also after a little arithmetic. */
static bool leads_to_address(gimple *statement, tree value, int depth)
{
    if (follows(statement, value))
        return true;
    tree result = is_gimple_assign(statement) ? gimple_assign_lhs(statement) : NULL_TREE;
    if (depth == 0 || result == NULL_TREE || TREE_CODE(result) != SSA_NAME ||
        (!optimize && !is_temporary(result)) || !is_scalar(TREE_TYPE(result)) ||
        TYPE_PRECISION(TREE_TYPE(result)) < TYPE_PRECISION(integer_type_node))
        return false;
    switch (is_conversion(statement) ? NOP_EXPR : gimple_assign_rhs_code(statement)) {
    case BIT_AND_EXPR:
    case MAX_EXPR:
    case TRUNC_DIV_EXPR:
        if (!cfun->calls_alloca)
            return false;
        break;
    case ADDR_EXPR:
    case NOP_EXPR:
    case PLUS_EXPR:
    case MINUS_EXPR:
    case MULT_EXPR:
    case POINTER_PLUS_EXPR:
        break;
    default:
        return false;
    }
    for (gimple *reader : readers(result))
        if (gimple_bb(reader) == gimple_bb(statement) &&
            leads_to_address(reader, result, depth - 1))
            return true;
    return false;
}

/* The value that conversions and masks have made this one from. */
static tree source_of(tree value, bool &is_narrowed)
{
    is_narrowed |= TYPE_PRECISION(TREE_TYPE(value)) < TYPE_PRECISION(integer_type_node);
    gassign *made = assignment_of(value);
    tree operand = made != nullptr ? gimple_assign_rhs1(made) : NULL_TREE;
    if (operand == NULL_TREE || TREE_CODE(operand) != SSA_NAME || !is_scalar(TREE_TYPE(operand)))
        return value;
    use step = use_by_assignment(made, operand);
    is_narrowed |= step == use::masked;
    return step == use::masked || is_conversion(made) ? source_of(operand, is_narrowed) : value;
}

use purpose_of(gimple *statement, tree value)
{
    use found = use_by(statement, value);
    if (found == use::none || !leads_to_address(statement, value, LONGEST_ADDRESS))
        return found;
    bool is_narrowed = false;
    source_of(value, is_narrowed);
    return is_narrowed && !POINTER_TYPE_P(TREE_TYPE(value)) ? MIN(found, use::value)
                                                            : use::followed;
}

uint64_t bits_used_by(gimple *statement, tree value)
{
    bool is_branch = gimple_code(statement) == GIMPLE_COND;
    if (optimize || (!is_branch && !is_gimple_assign(statement)) ||
        !INTEGRAL_TYPE_P(TREE_TYPE(value)) ||
        TYPE_PRECISION(TREE_TYPE(value)) > HOST_BITS_PER_WIDE_INT)
        return UINT64_MAX;
    tree_code test = is_branch ? gimple_cond_code(statement) : gimple_assign_rhs_code(statement);
    tree limit = is_branch ? gimple_cond_rhs(statement) : gimple_assign_rhs2(statement);
    bool is_inclusive = test == LE_EXPR || test == GT_EXPR;
    if ((!is_inclusive && test != LT_EXPR && test != GE_EXPR) || TREE_CODE(limit) != INTEGER_CST)
        return UINT64_MAX;
    /* Below a multiple of 8, the lowest three bits change nothing. */
    uint64_t boundary = TREE_INT_CST_LOW(limit) + is_inclusive;
    boundary |= uint64_t{1} << (TYPE_PRECISION(TREE_TYPE(value)) - 1);
    return -least_bit_hwi(boundary);
}

tree how_used(tree value, use purpose, unsigned more)
{
    bool is_narrowed = false;
    tree type = TREE_TYPE(source_of(value, is_narrowed));
    return size_constant(more | (purpose == use::followed ? REBUILT_FOLLOWED : 0) |
                         (optimize ? REBUILT_WHOLLY : 0) |
                         (TREE_CODE(type) == BOOLEAN_TYPE ? REBUILT_BOOL : 0) |
                         int_size_in_bytes(type) << REBUILT_SIZE_SHIFT);
}
