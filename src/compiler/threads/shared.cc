#include "compiler/threads/shared.h"

bool is_inert(const gcall *call)
{
    tree callee = gimple_call_fndecl(call);
    return callee != NULL_TREE && DECL_IS_NOVOPS(callee) &&
           !startswith(name_of(callee), "__heapguard_sync_");
}

void move_call_into(basic_block block, gcall *mark)
{
    gimple_stmt_iterator from = gsi_for_stmt(mark), to = gsi_last_bb(block);
    unlink_stmt_vdef(mark);
    gsi_remove(&from, false);
    gimple_call_set_tail(mark, false);
    gsi_insert_after(&to, mark, GSI_NEW_STMT);
}
