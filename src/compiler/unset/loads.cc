#include "compiler/unset/loads.h"

#include "compiler/emit/libraries.h"
#include "compiler/emit/places.h"

/* How many statements a value is followed for on its way to its use. */
enum { LONGEST_WAIT = 32 };

gimple *copying_store(gassign *load)
{
    tree value = gimple_assign_lhs(load);
    gimple *store = load;
    if (TREE_CODE(value) == SSA_NAME) {
        gimple_stmt_iterator at = gsi_for_stmt(load);
        gsi_next_nondebug(&at);
        store = gsi_end_p(at) ? nullptr : gsi_stmt(at);
        if (store == nullptr || !gimple_assign_single_p(store) || !has_single_use(value) ||
            gimple_assign_rhs1(store) != value || use_by(store, value) != use::stored)
            return nullptr;
    }
    place target = place_of(gimple_assign_lhs(store));
    place source = place_of(target ? gimple_assign_rhs1(load) : NULL_TREE);
    return source && source.size == target.size && source.is_whole_bytes() &&
                   target.is_whole_bytes()
               ? store
               : nullptr;
}

/* Whether a copy keeps every unset bit. Optimised code is asked only whether all are unset, and
 * there a mask keeps some. Without optimisation, a named variable has a use on a line of its own.
 */
static bool keeps_unset(gimple *statement, tree value, use purpose)
{
    if (purpose != use::copied && !(purpose == use::masked && optimize))
        return false;
    tree result = value_made_by(statement);
    return optimize || (is_temporary(result) &&
                        TYPE_PRECISION(TREE_TYPE(result)) >= TYPE_PRECISION(TREE_TYPE(value)));
}

static bool may_not_return(gimple *statement)
{
    return is_gimple_call(statement) && !gimple_call_internal_p(statement) &&
           !is_library_call(statement);
}

/* The values that hold what was loaded. */
class loaded_copies : auto_vec<tree, 8>
{
  public:
    use strongest = use::none;

    explicit loaded_copies(tree loaded)
    {
        safe_push(loaded);
    }

    void meet(gimple *statement, tree operand)
    {
        if (!contains(operand))
            return;
        use purpose = purpose_of(statement, operand);
        if (bits_used_by(statement, operand) != UINT64_MAX)
            return;
        if (purpose == use::returned || purpose >= use::value)
            strongest = MAX(strongest, MAX(purpose, use::value));
        else if (keeps_unset(statement, operand, purpose))
            safe_push(value_made_by(statement));
    }
};

use immediate_use(gassign *load)
{
    loaded_copies values(gimple_assign_lhs(load));
    gimple_stmt_iterator at = gsi_for_stmt(load);
    basic_block block = gimple_bb(load);
    gsi_next_nondebug(&at);
    for (int steps = 0; steps < LONGEST_WAIT && values.strongest != use::followed; steps++) {
        if (gsi_end_p(at)) {
            if (!single_succ_p(block) || single_succ(block) == EXIT_BLOCK_PTR_FOR_FN(cfun))
                break;
            edge onward = single_succ_edge(block);
            block = onward->dest;
            for (gphi_iterator merge = gsi_start_phis(block); !gsi_end_p(merge); gsi_next(&merge))
                values.meet(merge.phi(), PHI_ARG_DEF_FROM_EDGE(merge.phi(), onward));
            at = gsi_start_nondebug_bb(block);
            continue;
        }
        ssa_op_iter iterator;
        tree operand;
        FOR_EACH_SSA_TREE_OPERAND(operand, gsi_stmt(at), iterator, SSA_OP_USE)
        values.meet(gsi_stmt(at), operand);
        if (may_not_return(gsi_stmt(at)))
            break;
        gsi_next_nondebug(&at);
    }
    return values.strongest;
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
