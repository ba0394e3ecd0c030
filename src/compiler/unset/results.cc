#include "compiler/unset/results.h"

#include "compiler/emit/libraries.h"
#include "compiler/emit/records.h"

/* What gcc gives a scalar that has no value. */
#define GCC_UNSET_PATTERN 0xFEFEFEFEFEFEFEFE

/* The functions, of those compiled so far, that always have a result. */
static declaration_set complete;

static bool has_bare_return()
{
    if (VOID_TYPE_P(TREE_TYPE(DECL_RESULT(current_function_decl))))
        return false;
    for (edge way : EXIT_BLOCK_PTR_FOR_FN(cfun)->preds)
        if (greturn *end = return_of(way); end != nullptr && !gimple_return_retval(end))
            return true;
    return false;
}

bool result_may_be_missing(gimple *statement)
{
    if (optimize || !is_gimple_call(statement) || gimple_call_internal_p(statement) ||
        !completes(statement) || must_come_first(statement) || is_library_call(statement))
        return false;
    tree callee = gimple_call_fndecl(statement);
    if (callee == current_function_decl)
        return has_bare_return();
    return callee == NULL_TREE || !(DECL_IN_SYSTEM_HEADER(callee) || is_system_function(callee) ||
                                    complete.contains(callee));
}

tree callee_address(gcall *call)
{
    tree function = gimple_call_fn(call);
    if (TREE_CODE(function) == OBJ_TYPE_REF)
        function = OBJ_TYPE_REF_EXPR(function);
    code before(gimple_location(call));
    tree address = before.value(size_type_node, function);
    before.put_before(call);
    return address;
}

/* The block that is reached, before the statement, if any result has ever been missed. */
static basic_block branch_if_any_missed(code &test, gimple *statement)
{
    return test.branch_if_flag(statement, "__heapguard_results_missed", true);
}

void result_ask_after(gcall *call, companion result)
{
    tree function = callee_address(call);
    gimple *after = anchor_after(call);
    code ask(gimple_location(call));
    basic_block doubt = branch_if_any_missed(ask, after);
    companion found;
    found.origin = ask.result_of("__heapguard_missing_result", {function});
    found.bits = ask.value(
        size_type_node,
        fold_build3(COND_EXPR, size_type_node,
                    fold_build2(NE_EXPR, boolean_type_node, found.origin, null_pointer_node),
                    all_bits_of(TREE_TYPE(gimple_call_lhs(call))), size_constant(0)));
    ask.put_in(doubt);
    merge_after_doubt(after, doubt, found, result);
}

/* A temporary may yet be ignored, or returned in its turn. One with a destructor cannot. */
static void check_struct(gcall *call)
{
    tree result = gimple_call_lhs(call);
    if (result == NULL_TREE || !AGGREGATE_TYPE_P(TREE_TYPE(result)) ||
        (DECL_P(result) && DECL_ARTIFICIAL(result) && !TREE_ADDRESSABLE(TREE_TYPE(result))) ||
        !result_may_be_missing(call))
        return;
    tree function = callee_address(call);
    code ask(gimple_location(call));
    basic_block doubt = branch_if_any_missed(ask, anchor_after(call));
    HOST_WIDE_INT size = MAX(int_size_in_bytes(TREE_TYPE(result)), 0);
    ask.ask("__heapguard_use_unset",
            {ask.result_of("__heapguard_missing_result", {function}),
             size_constant(size << REBUILT_SIZE_SHIFT), null_pointer_node});
    ask.put_in(doubt);
}

static void tell_of_end(greturn *end, tree origin)
{
    tree function = current_function_decl, type = TREE_TYPE(DECL_RESULT(function));
    code tell(gimple_location(end));
    basic_block doubt = nullptr;
    if (gimple_return_retval(end) != NULL_TREE) {
        doubt = branch_if_any_missed(tell, end);
    } else {
        tree record = record_of_local(name_of(function), gimple_location(end),
                                      MAX(int_size_in_bytes(type), 0), true);
        origin = fold_build_pointer_plus_hwi(record, 1);
        /* What is left in the register often leads somewhere. As an unset variable, this cannot. */
        if (POINTER_TYPE_P(type) && !DECL_BY_REFERENCE(DECL_RESULT(function)))
            gimple_return_set_retval(end, build_int_cstu(type, GCC_UNSET_PATTERN));
    }
    tell.add(library_call("__heapguard_tell_result",
                          {tell.value(size_type_node, build_fold_addr_expr(function)),
                           tell.value(ptr_type_node, origin)}));
    if (doubt != nullptr)
        tell.put_in(doubt);
    else
        tell.put_before(end);
}

void results_tell(const vec<function_end> &ends)
{
    for (gimple *statement : statements())
        if (gcall *call = dyn_cast<gcall *>(statement))
            check_struct(call);
    bool may_miss = !optimize && has_bare_return();
    for (const function_end &end : ends)
        may_miss |= end.origin != NULL_TREE;
    if (!may_miss)
        complete.add(current_function_decl);
    for (unsigned i = 0; may_miss && i < ends.length(); i++)
        tell_of_end(ends[i].statement,
                    ends[i].origin != NULL_TREE ? ends[i].origin : null_pointer_node);
}
