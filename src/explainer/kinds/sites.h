/* A site is a stack with its recursion left out, so that every depth of one recursion has the same.
 */
#pragma once

#include "explainer/evidence/stacks.h"

/* The functions that have been seen to call themselves. All zero is empty. */
struct recursion {
    const char **functions;
    size_t count;
};

/* Note every stack before asking for any site, as a shallow one shows no recursion. A stack may be
 * NULL. */
void sites_note_recursion(struct recursion *recursion, const struct stack *stack);

/* Both are kept strings. */
struct site {
    const char *inner; /* the locations up to the recursion, or all of them */
    const char *outer; /* those after it, as far as the stack was recorded */
};

struct site site_of(const struct recursion *recursion, const struct stack *stack);

bool site_is_same(struct site a, struct site b);
