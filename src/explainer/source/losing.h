/* What the source says around a line that gave up a pointer. The tokens may be empty. */
#pragma once

#include "explainer/debug/scope.h"
#include "explainer/debug/types.h"
#include "explainer/source/tokens.h"

/* The memory that a statement frees or overwrites. */
struct holder_text {
    const char *text; /* NULL: it is not plain from the statement */
    struct type type;
    bool is_pointed_to; /* `text` is a pointer to it */
    bool is_deleted;
    bool may_have_count; /* before its start, as an array of objects has */
};

/* The first argument of the only call of one of `callees`, which has spaces between them. Given
 * NULL, the left side of the statement's assignment. */
struct holder_text losing_holder(struct scope *scope, struct token_range statement,
                                 const char *callees);

/* The line of the bracket that closes the scope of what is declared there, or 0. */
int losing_scope_end(struct token_range all, int line, int column);

/* Whether the right side of the assignment has the variable that `holder` starts with. */
bool losing_reads(struct token_range statement, const char *holder);

bool losing_calls(struct token_range statement, const char *callee);

/* Whether the function returns what the statement allocates: at once, or by way of a variable. */
bool losing_is_returned(struct token_range statement);
