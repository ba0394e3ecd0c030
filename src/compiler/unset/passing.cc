/* A struct that is passed or returned goes through registers and temporaries, which have no marks.
 * So the library is told where it leaves memory and where it arrives. Only in unoptimised code: it
 * pins the struct to memory, and the optimiser mostly turns it into scalars. */
#include "compiler/emit/libraries.h"
#include "compiler/emit/places.h"
#include "compiler/steps.h"
#include "compiler/unset/results.h"
#include "compiler/unset/uses.h"

/* The library's iterators and the like would cost much time, and are never half set. */
static bool carries_unset_bits(tree type)
{
    const HOST_WIDE_INT largest_handle = 16;
    type = TYPE_MAIN_VARIANT(strip_array_types(type));
    if (!RECORD_OR_UNION_TYPE_P(type))
        return true;
    bool is_systems = TYPE_STUB_DECL(type) && DECL_IN_SYSTEM_HEADER(TYPE_STUB_DECL(type));
    return !is_empty_type(type) && int_size_in_bytes(type) > (is_systems ? largest_handle : 0);
}

static bool is_passed_by_copy(tree object)
{
    return object != NULL_TREE && RECORD_OR_UNION_TYPE_P(TREE_TYPE(object)) &&
           !TREE_ADDRESSABLE(TREE_TYPE(object)) && carries_unset_bits(TREE_TYPE(object));
}

static void tell(code &where, const char *entry, tree function, tree index, tree object)
{
    place bytes = place_of(object);
    tree address = where.value(ptr_type_node, bytes ? bytes.address : null_pointer_node);
    tree size = size_constant(bytes.size);
    function = where.value(size_type_node, function);
    where.add(index != NULL_TREE ? library_call(entry, {function, index, address, size})
                                 : library_call(entry, {function, address, size}));
}

static void accept_parameters()
{
    code start(UNKNOWN_LOCATION);
    HOST_WIDE_INT count = 0;
    for (tree each = DECL_ARGUMENTS(current_function_decl); each; each = DECL_CHAIN(each)) {
        count += is_passed_by_copy(each);
        if (is_passed_by_copy(each) && give_red_zones(each))
            tell(start, "__heapguard_accept", build_fold_addr_expr(current_function_decl),
                 size_constant(count - 1), each);
    }
    if (count > 0)
        start.put_on(single_succ_edge(ENTRY_BLOCK_PTR_FOR_FN(cfun)));
}

static void tell_of_call(gcall *call)
{
    if (gimple_call_internal_p(call) || is_system_function(gimple_call_fndecl(call)) ||
        must_come_first(call))
        return;
    code around(gimple_location(call));
    HOST_WIDE_INT count = 0;
    for (unsigned i = 0; i < gimple_call_num_args(call); i++)
        if (tree argument = gimple_call_arg(call, i); is_passed_by_copy(argument))
            tell(around, "__heapguard_pass", callee_address(call), size_constant(count++),
                 argument);
    around.put_before(call);
    tree result = gimple_call_lhs(call);
    if (is_passed_by_copy(result) && place_of(result) && completes(call)) {
        tell(around, "__heapguard_take_struct", callee_address(call), NULL_TREE, result);
        around.put_before(anchor_after(call));
    }
}

/* A large result is built where the caller says, which may be a temporary with no marks. So it is
 * built in a local instead. One that has a name is a variable of the program's, and is left. */
static tree build_result_in_a_local()
{
    tree result = DECL_RESULT(current_function_decl);
    if (!is_passed_by_copy(result) || DECL_NAME(result) != NULL_TREE || TREE_ADDRESSABLE(result))
        return NULL_TREE;
    auto replace = [](tree *node, int *, void *context) {
        tree *local = static_cast<tree *>(static_cast<walk_stmt_info *>(context)->info);
        if (TREE_CODE(*node) == RESULT_DECL)
            *node = *local != NULL_TREE ? *local : *local = create_tmp_var(TREE_TYPE(*node));
        return NULL_TREE;
    };
    tree local = NULL_TREE;
    for (gimple *statement : statements()) {
        walk_stmt_info walk = {};
        walk.info = &local;
        if (gimple_code(statement) != GIMPLE_RETURN)
            walk_gimple_op(statement, replace, &walk);
    }
    for (edge way : EXIT_BLOCK_PTR_FOR_FN(cfun)->preds) {
        greturn *end = return_of(way);
        if (local == NULL_TREE || end == nullptr || gimple_return_retval(end) != result)
            continue;
        code copy(gimple_location(end));
        copy.add(gimple_build_assign(result, local));
        copy.put_before(end);
    }
    return local;
}

void places_notice_copies()
{
    if (optimize)
        return;
    for (gimple *statement : statements()) {
        tree base = may_store_unset_bits(statement) ? get_base_address(gimple_get_lhs(statement))
                                                    : NULL_TREE;
        if (base != NULL_TREE && VAR_P(base) && TREE_STATIC(base))
            places_expect_copy(base);
    }
}

void passing_follow()
{
    if (optimize)
        return;
    tree result = build_result_in_a_local();
    statements all;
    for (gimple *statement : all) {
        tree whole = may_store_unset_bits(statement) ? get_base_address(gimple_get_lhs(statement))
                                                     : NULL_TREE;
        if (whole != NULL_TREE && AGGREGATE_TYPE_P(TREE_TYPE(whole)) &&
            carries_unset_bits(TREE_TYPE(whole)))
            give_red_zones(whole);
    }
    accept_parameters();
    for (gimple *statement : all) {
        if (gcall *call = dyn_cast<gcall *>(statement))
            tell_of_call(call);
        greturn *end = dyn_cast<greturn *>(statement);
        if (end == nullptr || !is_passed_by_copy(DECL_RESULT(current_function_decl)))
            continue;
        code last(gimple_location(end));
        tell(last, "__heapguard_return_struct", build_fold_addr_expr(current_function_decl),
             NULL_TREE,
             result != NULL_TREE && gimple_return_retval(end) ? result : gimple_return_retval(end));
        last.put_before(end);
    }
}
