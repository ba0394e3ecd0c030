/* What the frames of a running stack hold. Only frames_token needs the source. */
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

/* The innermost of that name, which is a kept string; or NULL. */
const struct variable *variables_named(struct variables variables, const char *name);

/* The token that one location of a stack has come to, and its scope; NULL without the source. */
const struct token *frames_token(const struct stack *stack, size_t index, struct scope *scope);

/* The name of a pointer that has one of `values`: the variable itself, a piece of it, or a piece of
 * what it points to. NULL if there is none. */
const char *frames_find_pointer(const struct variable *variable, struct range values);

/* The elements of the block, or of an array that some frame can see, that holds `address`. */
struct element frames_element_at(const struct stack *stack, uintptr_t address);
