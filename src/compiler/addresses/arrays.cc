#include "compiler/addresses/arrays.h"

static bool is_followed_by_a_member(tree field)
{
    if (TREE_CODE(DECL_CONTEXT(field)) != RECORD_TYPE)
        return false;
    do
        field = DECL_CHAIN(field);
    while (field != NULL_TREE && TREE_CODE(field) != FIELD_DECL);
    return field != NULL_TREE;
}

static bool is_in_memory(tree array)
{
    tree base = get_base_address(array);
    if (base == NULL_TREE || !ADDR_SPACE_GENERIC_P(TYPE_ADDR_SPACE(TREE_TYPE(base))))
        return false;
    if (TREE_CODE(base) == MEM_REF || TREE_CODE(base) == STRING_CST)
        return true;
    return (TREE_CODE(base) == PARM_DECL || (VAR_P(base) && !DECL_HARD_REGISTER(base))) &&
           AGGREGATE_TYPE_P(TREE_TYPE(base));
}

tree array_length(tree array)
{
    tree domain = TYPE_DOMAIN(TREE_TYPE(array));
    tree last = domain != NULL_TREE ? TYPE_MAX_VALUE(domain) : NULL_TREE;
    if (last == NULL_TREE || !is_in_memory(array) || integer_all_onesp(last))
        return NULL_TREE;
    if (TREE_CODE(array) == COMPONENT_REF && !is_followed_by_a_member(TREE_OPERAND(array, 1)))
        return NULL_TREE;
    /* [1] is the old way to say "some". */
    if (integer_zerop(last) && (!VAR_P(array) || DECL_EXTERNAL(array)))
        return NULL_TREE;
    /* OpenMP moves code out of the function that has the variable. */
    bool at_hand = VAR_P(last) && auto_var_in_fn_p(last, current_function_decl) &&
                   !DECL_HAS_VALUE_EXPR_P(last) && !flag_openmp;
    if (TREE_CODE(last) != INTEGER_CST && !at_hand)
        return NULL_TREE;
    return fold_build2(PLUS_EXPR, size_type_node, fold_convert(size_type_node, last),
                       build_one_cst(size_type_node));
}

const char *array_name(tree array)
{
    if (TREE_CODE(array) == COMPONENT_REF)
        array = TREE_OPERAND(array, 1);
    return DECL_P(array) ? name_of(array) : "";
}
