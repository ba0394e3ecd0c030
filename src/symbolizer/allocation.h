/* What an allocating statement asks for, and for which type. */
#pragma once

#include "runtime/report/dossier.h"
#include "symbolizer/scope.h"
#include "symbolizer/tokens.h"

/* Leaves `into` alone unless the statement has exactly one call that looks like an allocation.
 * `byte` is the offset in the block whose member is wanted, or negative. */
void allocation_explain(struct scope *scope, struct span statement, int64_t byte,
                        struct allocation *into);
