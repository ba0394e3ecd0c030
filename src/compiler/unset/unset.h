/* The mark of a declaration with no initialiser. gcc makes it: x = .DEFERRED_INIT(size, 2, "x").
 * For a scalar it becomes x = __heapguard_unset(size, line, "x"), since the optimiser takes gcc's
 * own to have whatever value suits it. */
#pragma once

#include "compiler/emit/emit.h"

static const char unset_scalar[] = "__heapguard_unset";

inline bool is_declaration(const gimple *statement)
{
    return gimple_call_internal_p(statement, IFN_DEFERRED_INIT) ||
           is_call_of(statement, unset_scalar);
}

inline const char *declared_name(const gimple *declaration)
{
    const char *name = c_getstr(gimple_call_arg(declaration, 2));
    return name != nullptr ? name : "";
}
