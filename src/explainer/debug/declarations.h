/* Finds where variables are declared. */
#pragma once

#include "explainer/debug/scope.h"

struct declared {
    Dwarf_Die variable;
    struct scope scope; /* its unit and its function, with the file and the line that declare it */
};

/* What is known of a local. Zero stands for anything. */
struct wanted_local {
    const char *name; /* without one, any array on the line */
    int line;
    size_t size;
};

/* A global or a static local, by its address in the binary's file. */
bool declarations_find_global(struct binary *binary, uint64_t address, struct declared *found);

/* In the function of `near`, and then, given a line, anywhere in its unit. */
bool declarations_find_local(struct scope *near, struct wanted_local wanted,
                             struct declared *found);

/* Whether a local lasts until its function returns, inlined or not. */
bool declarations_is_outermost(struct declared *local);

/* The largest local in the frame of `near`. A variable-length array counts as `unknown_size`. */
bool declarations_find_largest(struct scope *near, size_t unknown_size, struct declared *found);

/* The function that `name` means near there, if the binary has its code. `variable` is its entry.
 */
bool declarations_find_function(struct scope *near, const char *name, struct declared *found);
