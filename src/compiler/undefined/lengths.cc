/* Shows the library each length of a variable-length array. */
#include "compiler/emit/emit.h"
#include "compiler/emit/records.h"
#include "compiler/steps.h"
#include "compiler/undefined/arithmetic.h"

/* gcc has turned each mention of the array into `*pointer`. */
static tree array_made_by(gimple *allocation)
{
    tree block = gimple_block(allocation);
    for (tree local = block ? BLOCK_VARS(block) : NULL_TREE; local; local = DECL_CHAIN(local))
        if (VAR_P(local) && DECL_HAS_VALUE_EXPR_P(local) &&
            TREE_CODE(DECL_VALUE_EXPR(local)) == INDIRECT_REF &&
            TREE_OPERAND(DECL_VALUE_EXPR(local), 0) == gimple_call_lhs(allocation))
            return local;
    return NULL_TREE;
}

static void show_lengths(gimple *allocation, tree array)
{
    tree record = record_of_local(name_of(array), DECL_SOURCE_LOCATION(array), 0, false);
    code calls(gimple_location(allocation));
    for (tree type = TREE_TYPE(array); TREE_CODE(type) == ARRAY_TYPE; type = TREE_TYPE(type)) {
        tree last = TYPE_DOMAIN(type) ? TYPE_MAX_VALUE(TYPE_DOMAIN(type)) : NULL_TREE;
        if (last == NULL_TREE || !auto_var_in_fn_p(last, current_function_decl))
            continue;
        tree length = fold_build2(PLUS_EXPR, size_type_node, fold_convert(size_type_node, last),
                                  size_constant(1));
        calls.add(library_call("__heapguard_array_length",
                               {calls.value(size_type_node, length), record}, effect::inert));
    }
    calls.put_before(allocation);
}

/* OpenMP moves code out of the function that has the length. */
void lengths_check()
{
    if (!cfun->calls_alloca || flag_openmp || !is_left_to_us(SANITIZE_VLA))
        return;
    for (gimple *statement : statements())
        if (gimple_alloca_call_p(statement))
            if (tree array = array_made_by(statement))
                show_lengths(statement, array);
}
