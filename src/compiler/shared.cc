#include "compiler/shared.h"

bool is_inert(const gcall *call)
{
    tree callee = gimple_call_fndecl(call);
    return callee != NULL_TREE && DECL_IS_NOVOPS(callee) &&
           !startswith(name_of(callee), "__heapguard_sync_");
}

void put_after(code &added, gimple *statement)
{
    if (!stmt_ends_bb_p(statement))
        added.put_after(statement);
    else if (edge way = find_fallthru_edge(gimple_bb(statement)->succs))
        added.put_on(way);
}

void move_call_into(basic_block block, gcall *mark)
{
    gimple_stmt_iterator from = gsi_for_stmt(mark), to = gsi_last_bb(block);
    unlink_stmt_vdef(mark);
    gsi_remove(&from, false);
    gimple_call_set_tail(mark, false);
    gsi_insert_after(&to, mark, GSI_NEW_STMT);
}

tree library_variable(const char *name, tree type, bool is_thread_local)
{
    tree variable = keep(build_decl(BUILTINS_LOCATION, VAR_DECL, get_identifier(name), type));
    TREE_PUBLIC(variable) = DECL_EXTERNAL(variable) = DECL_ARTIFICIAL(variable) = true;
    DECL_IGNORED_P(variable) = DECL_VISIBILITY_SPECIFIED(variable) = true;
    SET_DECL_ASSEMBLER_NAME(variable, DECL_NAME(variable));
    if (is_thread_local)
        set_decl_tls_model(variable, TLS_MODEL_INITIAL_EXEC);
    return variable;
}
