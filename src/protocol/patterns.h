/* The lines of a suppression file, as the library keeps them. */
#pragma once

#include "protocol/kinds.h"

/* Each entry is a byte for the kind, the pattern, and a NUL. */
struct patterns {
    const char *entries;
    size_t size;
};

/* Whether a pattern for `kind` matches all of `name`, or all that follows one of its slashes.
 * None matches NULL or "". */
bool patterns_match(struct patterns patterns, enum kind kind, const char *name);
