/* What was done with a variable before a statement: the calls that were given it, and its last
 * value. */
#pragma once

#include "explainer/debug/scope.h"
#include "explainer/source/syntax.h"

/* Its strings are kept ones, not escaped. */
struct passing {
    const char *function; /* NULL: there is no such call */
    uint32_t line;
    const char *parameter; /* these two are set only by passing_to_assigner */
    uint32_t assigned_at;
};

/* The last call before `end` that was given the pointer `name` as it is, and assigns to its own
 * copy. Nothing since may have changed `name`. */
struct passing passing_to_assigner(struct scope *scope, const struct token *end, const char *name);

/* The last call before `end` that filled the bytes of `name` from a file, a pipe or a socket. */
struct passing passing_to_reader(struct scope *scope, const struct token *end, const char *name);

/* Where the value that `name` has at `end` starts, after the = and any cast. It `is_sure` if that
 * assignment must have given it; else it is the only one in the loop around `end`. NULL if neither.
 */
const struct token *passing_last_value(struct scope *scope, const struct token *end,
                                       const char *name, bool *is_sure);
