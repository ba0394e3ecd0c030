#include "compiler/addresses/escapes.h"

#include "compiler/emit/libraries.h"
#include "protocol/libc.h"

enum class escape { none, to_a_reader, to_anyone };
enum { LONGEST_DERIVATION = 6 };

static escape escape_by(gimple *statement, tree pointer, int depth);

static escape escape_of_derived(tree pointer, int depth)
{
    if (pointer == NULL_TREE)
        return escape::none;
    if (TREE_CODE(pointer) != SSA_NAME || depth == 0)
        return escape::to_anyone;
    escape farthest = escape::none;
    for (gimple *reader : readers(pointer)) {
        escape each = escape_by(reader, pointer, depth - 1);
        farthest = MAX(farthest, each);
    }
    return farthest;
}

static bool is_only_read_by(gcall *call, tree pointer)
{
    tree parameter = TYPE_ARG_TYPES(gimple_call_fntype(call));
    for (unsigned i = 0; i < gimple_call_num_args(call); i++) {
        tree type = parameter != NULL_TREE ? TREE_VALUE(parameter) : void_type_node;
        if (gimple_call_arg(call, i) == pointer &&
            !(POINTER_TYPE_P(type) && TYPE_READONLY(TREE_TYPE(type)) &&
              INTEGRAL_TYPE_P(TREE_TYPE(type))))
            return false;
        parameter = parameter != NULL_TREE ? TREE_CHAIN(parameter) : NULL_TREE;
    }
    return true;
}

static escape escape_by_call(gcall *call, tree pointer, int depth)
{
    if (gimple_call_internal_p(call) || is_library_call(call))
        return escape::none;
    tree callee = gimple_call_fndecl(call), result = gimple_call_lhs(call);
    if (!is_system_function(callee))
        return escape::to_anyone;
    bool gives_pointer = result != NULL_TREE && POINTER_TYPE_P(TREE_TYPE(result));
    if (DECL_FILE_SCOPE_P(callee) && libc_writes_are_seen(name_of(callee)) &&
        !libc_has_trait(name_of(callee), LIBC_KEEPS))
        return gives_pointer ? escape_of_derived(result, depth) : escape::none;
    /* A pointer into the text may come back; a stream is none. */
    bool gives_text = gives_pointer && !AGGREGATE_TYPE_P(TREE_TYPE(TREE_TYPE(result)));
    return is_only_read_by(call, pointer) && !gives_text ? escape::to_a_reader : escape::to_anyone;
}

static escape escape_by(gimple *statement, tree pointer, int depth)
{
    if (gcall *call = dyn_cast<gcall *>(statement))
        return escape_by_call(call, pointer, depth);
    if (gimple_code(statement) == GIMPLE_COND)
        return escape::none;
    if (!is_gimple_assign(statement))
        return escape::to_anyone;
    tree_code operation = gimple_assign_rhs_code(statement);
    bool is_followed = gimple_assign_load_p(statement) ||
                       (gimple_store_p(statement) && gimple_assign_rhs1(statement) != pointer);
    if (is_followed || TREE_CODE_CLASS(operation) == tcc_comparison ||
        operation == POINTER_DIFF_EXPR)
        return escape::none;
    return escape_of_derived(gimple_assign_lhs(statement), depth);
}

escapes::escapes()
{
    auto notice = [](gimple *statement, tree object, tree pointer, void *context) {
        escapes *found = static_cast<escapes *>(context);
        tree local = get_base_address(object);
        if (local == NULL_TREE || !auto_var_p(local))
            return false;
        escape reach = escape_by(statement, pointer, LONGEST_DERIVATION);
        found->any_is_kept |= reach != escape::none;
        if (reach == escape::to_anyone)
            found->written_elsewhere.add(local);
        return false;
    };
    basic_block block;
    FOR_EACH_BB_FN (block, cfun)
        for (gphi_iterator at = gsi_start_phis(block); !gsi_end_p(at); gsi_next(&at))
            walk_stmt_load_store_addr_ops(at.phi(), this, nullptr, nullptr, notice);
    for (gimple *statement : statements())
        walk_stmt_load_store_addr_ops(statement, this, nullptr, nullptr, notice);
}

bool escapes::is_private(tree local)
{
    if (TREE_CODE(local) == SSA_NAME)
        return escape_of_derived(local, LONGEST_DERIVATION) != escape::to_anyone;
    return !written_elsewhere.contains(local);
}
