#include "compiler/unset/scalars.h"

#include "compiler/emit/records.h"
#include "compiler/steps.h"
#include "compiler/unset/unset.h"
#include "compiler/unset/uses.h"

void scalars_mark()
{
    for (gimple *statement : statements()) {
        if (!locals_start_unset || !gimple_call_internal_p(statement, IFN_DEFERRED_INIT))
            continue;
        tree value = gimple_call_lhs(statement), type = TREE_TYPE(value);
        if (!is_gimple_reg(value) || !is_scalar(type))
            continue;
        gcall *mark =
            library_call(unset_scalar,
                         {gimple_call_arg(statement, 0), size_constant(gimple_lineno(statement)),
                          gimple_call_arg(statement, 2)},
                         effect::none);
        gimple_call_set_fntype(mark, build_varargs_function_type_list(type, NULL_TREE));
        gimple_call_set_lhs(mark, value);
        gimple_stmt_iterator at = gsi_for_stmt(statement);
        gsi_replace(&at, mark, false);
    }
}

/* With gcc's pattern, an unset pointer faults and an unset number does not pass for a good one. */
static void give_pattern(gimple *mark)
{
    gcall *filling = gimple_build_call_internal(IFN_DEFERRED_INIT, 3, gimple_call_arg(mark, 0),
                                                build_int_cst(integer_type_node, AUTO_INIT_PATTERN),
                                                gimple_call_arg(mark, 2));
    gimple_call_set_lhs(filling, gimple_call_lhs(mark));
    gimple_stmt_iterator at = gsi_for_stmt(mark);
    gsi_replace(&at, filling, false);
}

/* What a local holds at the function's start: a jump has passed over its declaration, or its own
 * initialiser reads it. The optimiser reads those for its own ends. */
static bool is_undeclared(tree value)
{
    tree variable = SSA_NAME_VAR(value);
    return locals_start_unset && !optimize && SSA_NAME_IS_DEFAULT_DEF(value) && VAR_P(variable) &&
           !DECL_ARTIFICIAL(variable);
}

bool scalar_starts_unset(tree value)
{
    return is_undeclared(value) || is_call_of(SSA_NAME_DEF_STMT(value), unset_scalar);
}

/* OpenMP copies variables for its own ends too. */
bool scalar_is_member(tree value)
{
    return SSA_NAME_VAR(value) == NULL_TREE || DECL_ARTIFICIAL(SSA_NAME_VAR(value)) || flag_openmp;
}

tree scalar_record(tree value)
{
    gimple *declaration = SSA_NAME_DEF_STMT(value);
    uint32_t size = int_size_in_bytes(TREE_TYPE(value));
    if (!is_undeclared(value))
        return record_of_local(declared_name(declaration), gimple_location(declaration), size,
                               false);
    tree variable = SSA_NAME_VAR(value);
    return record_of_local(name_of(variable), DECL_SOURCE_LOCATION(variable), size, false);
}

void scalars_fill()
{
    for (gimple *statement : statements()) {
        if (!is_call_of(statement, unset_scalar))
            continue;
        if (gimple_call_lhs(statement) == NULL_TREE)
            remove_statement(statement);
        else
            give_pattern(statement);
    }
}
