/* The library's side of the dossier: gathers stacks in it and has the symbolizer explain them.
 * There is one dossier, so use it only in the shelter; start each use with dossier_clear. */
#pragma once

#include "runtime/report/dossier.h"
#include "runtime/trace/trace.h"

extern HIDDEN struct dossier dossier;

/* The stack that is running, added first if at all. It starts at `context`, less any frames inside
 * the return address `from`, if that is not 0. `left_out` counts frames from a deep one's middle.
 */
const struct trail *symbols_add_running(const ucontext_t *context, uintptr_t from, enum role role,
                                        size_t *left_out);

/* A stored stack; NULL for STACK_NONE. At most DOSSIER_TRAILS fit. */
const struct trail *symbols_add_stored(stack_id stack, enum role role, int64_t byte);

/* Asks which variable lies at `address`, if it is in a module. */
void symbols_add_datum(uintptr_t address);

void symbols_resolve(void);

INLINE const char *string_of(string_id id)
{
    return dossier.strings + id;
}

INLINE const struct place *lead_of(const struct trail *trail)
{
    return &trail->places[trail->lead];
}
