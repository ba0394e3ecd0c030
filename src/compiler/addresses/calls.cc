/* Keeps two things that gcc would throw away: a returned address of a local, which it turns into
 * NULL, and the caller of a function of the C library, which a tail call takes off the stack. */
#include "compiler/emit/emit.h"
#include "compiler/emit/libraries.h"
#include "compiler/steps.h"

/* Gives back its argument. Until it is removed, it keeps gcc from warning a second time. */
static const char disguise[] = "__heapguard_disguise";

static bool is_address_of_local(tree value)
{
    while (CONVERT_EXPR_P(value) || TREE_CODE(value) == NON_LVALUE_EXPR ||
           TREE_CODE(value) == POINTER_PLUS_EXPR)
        value = TREE_OPERAND(value, 0);
    if (TREE_CODE(value) != ADDR_EXPR)
        return false;
    tree base = get_base_address(TREE_OPERAND(value, 0));
    return base != NULL_TREE && auto_var_p(base);
}

/* The parser has made `return (address, NULL)` of it. */
static tree restore_address(tree *node, int *, void *function)
{
    if ((TREE_CODE(*node) != MODIFY_EXPR && TREE_CODE(*node) != INIT_EXPR) ||
        TREE_CODE(TREE_OPERAND(*node, 0)) != RESULT_DECL)
        return NULL_TREE;
    tree &value = TREE_OPERAND(*node, 1);
    if (TREE_CODE(value) != COMPOUND_EXPR || !integer_zerop(TREE_OPERAND(value, 1)) ||
        !is_address_of_local(TREE_OPERAND(value, 0)))
        return NULL_TREE;
    tree address = fold_convert(ptr_type_node, TREE_OPERAND(value, 0));
    tree callee = library_function(disguise, ptr_type_node, {address}, effect::unknown);
    value = fold_convert(TREE_TYPE(value), build_call_expr(callee, 1, address));
    /* Inlined, the local would only go out of scope. */
    if (!DECL_DISREGARD_INLINE_LIMITS(static_cast<tree>(function)))
        DECL_UNINLINABLE(static_cast<tree>(function)) = true;
    return NULL_TREE;
}

void returns_keep_address(tree function)
{
    if (POINTER_TYPE_P(TREE_TYPE(TREE_TYPE(function))))
        walk_tree_without_duplicates(&DECL_SAVED_TREE(function), restore_address, function);
}

void calls_finish()
{
    for (gimple *statement : statements()) {
        gcall *call = dyn_cast<gcall *>(statement);
        if (call == nullptr)
            continue;
        if (is_system_function(gimple_call_fndecl(call)) && !gimple_call_must_tail_p(call))
            gimple_call_set_tail(call, false);
        if (!is_call_of(call, disguise))
            continue;
        if (tree result = gimple_call_lhs(call)) {
            gimple_call_set_lhs(call, NULL_TREE);
            code copy(gimple_location(call));
            copy.add(gimple_build_assign(result, gimple_call_arg(call, 0)));
            copy.put_before(call);
        }
        remove_statement(call);
    }
}
