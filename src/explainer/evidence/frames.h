/* What a running frame holds, from debug information alone. */
#pragma once

#include "explainer/evidence/stacks.h"
#include "explainer/evidence/values.h"

/* Whether a bad address near 0 is some small number, and not a member or an element of NULL.
 * `is_argument` says that a function of libc was given that very address. */
bool frames_show_a_number(const struct stack *fault, uintptr_t address, bool is_argument);

struct variables {
    struct variable *each;
    size_t count;
};

/* The parameters, locals and globals that one location of a running stack can see, innermost
 * first, and only those that can be read. */
struct variables frames_variables(const struct stack *stack, size_t index);
