/* Where a pointer's value came from, or went, as far as the text shows. */
#pragma once

#include "explainer/debug/scope.h"
#include "explainer/source/syntax.h"

/* A function that the compiler took to return an int, for want of a declaration: one that the
 * statement calls, or that last gave one of its pointers a value. NULL if there is none. */
const char *origins_undeclared_function(struct scope *scope, struct token_range statement);

/* The line of the first `return` that gives out the address of the local `name`, which the
 * statement declares; or 0. */
uint32_t origins_returning_line(struct token_range statement, const char *name, bool is_array);
