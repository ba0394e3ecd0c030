/* Finds a caller that takes the result of a function which ended with no `return`. C allows such an
 * end as long as the result is ignored, so the function only says how it ended, and its caller
 * asks. Only in unoptimised code, and within one file. */
#include "compiler/emit.h"
#include "compiler/records.h"
#include "compiler/steps.h"
#include "compiler/uses.h"

/* The functions that can end so. */
static declaration_set forgetful;

static bool returns_nothing(gimple *statement)
{
    greturn *end = dyn_cast<greturn *>(statement);
    return end != nullptr && gimple_return_retval(end) == NULL_TREE;
}

void results_notice()
{
    if (optimize || VOID_TYPE_P(TREE_TYPE(DECL_RESULT(current_function_decl))))
        return;
    for (gimple *statement : statements())
        if (returns_nothing(statement))
            forgetful.add(current_function_decl);
}

static void tell_of_end(gimple *end)
{
    tree function = current_function_decl;
    tree missing = null_pointer_node;
    location_t where = gimple_location(end);
    if (returns_nothing(end))
        missing =
            record_of_local(name_of(function), where,
                            MAX(int_size_in_bytes(TREE_TYPE(DECL_RESULT(function))), 0), true);
    code tell(where);
    tell.ask("__heapguard_end", {size_constant(DECL_UID(function)), missing});
    tell.put_before(end);
}

/* A result that is only returned in its turn may yet be ignored. One with a destructor cannot. */
static bool is_taken(tree result, hash_set<tree> &seen)
{
    if (result == NULL_TREE || seen.add(result))
        return false;
    if (TREE_CODE(result) != SSA_NAME)
        return !DECL_P(result) || !DECL_ARTIFICIAL(result) || TREE_ADDRESSABLE(TREE_TYPE(result));
    for (gimple *reader : readers(result)) {
        tree copy = copy_made_by(reader);
        if (copy != NULL_TREE ? is_taken(copy, seen) : gimple_code(reader) != GIMPLE_RETURN)
            return true;
    }
    return false;
}

static void ask_after(gimple *call)
{
    hash_set<tree> seen;
    if (!is_taken(gimple_call_lhs(call), seen))
        return;
    edge onward = stmt_ends_bb_p(call) ? find_fallthru_edge(gimple_bb(call)->succs)
                                       : split_block(gimple_bb(call), call);
    code ask(gimple_location(call));
    ask.ask("__heapguard_take_result", {size_constant(DECL_UID(gimple_call_fndecl(call)))});
    if (onward != nullptr)
        ask.put_on(onward);
}

void results_check()
{
    for (gimple *statement : statements()) {
        if (gimple_code(statement) == GIMPLE_RETURN && forgetful.contains(current_function_decl))
            tell_of_end(statement);
        else if (is_gimple_call(statement) && forgetful.contains(gimple_call_fndecl(statement)))
            ask_after(statement);
    }
}
