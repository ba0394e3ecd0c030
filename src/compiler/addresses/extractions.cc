/* Leads `stream >> char_array` through the library, which knows how much room there is. */
#include "compiler/emit/emit.h"
#include "compiler/steps.h"

void extractions_redirect()
{
    if (!DECL_IN_SYSTEM_HEADER(current_function_decl))
        return;
    for (gimple *statement : statements()) {
        if (!is_call_of(statement, "__istream_extract") ||
            !id_equal(DECL_ASSEMBLER_NAME(gimple_call_fndecl(statement)),
                      "_ZSt17__istream_extractRSiPcl"))
            continue;
        operands arguments = {gimple_call_arg(statement, 0), gimple_call_arg(statement, 1),
                              gimple_call_arg(statement, 2),
                              build_fold_addr_expr(gimple_call_fndecl(statement))};
        gcall *call = library_call("__heapguard_extract", arguments);
        /* The stream may run the program's own code, and may throw. */
        TREE_NOTHROW(gimple_call_fndecl(call)) = false;
        DECL_ATTRIBUTES(gimple_call_fndecl(call)) = NULL_TREE;
        gimple_call_set_nothrow(call, false);
        gimple_set_location(call, gimple_location(statement));
        gimple_stmt_iterator at = gsi_for_stmt(statement);
        gsi_replace(&at, call, true);
    }
}
