/* Which function the user's line called, if the fault lies inside one. */
#pragma once

#include "explainer/evidence/diagnosis.h"

/* Whether all the pointers that a function of libc takes are strings. */
bool calls_take_only_strings(const char *function);

/* As the source calls it, not escaped; or "". The diagnosis needs its fault and its statement. */
const char *calls_at_fault(const struct diagnosis *diagnosis);

/* "qsort" or "bsearch", if it called the function at fault; or NULL. `fault` may be NULL. */
const char *calls_sorter_of(const struct stack *fault);
