/* The loops around a statement, as far as their text shows. */
#pragma once

#include "explainer/debug/scope.h"
#include "explainer/source/syntax.h"

struct loop_text {
    const struct token *keyword;
    struct token_range condition;
    struct token_range repeated; /* all but a `for`'s first clause */
};

/* The innermost loop that holds `token`. Given its keyword, it finds the next one out. */
bool loop_around(const struct token *token, struct loop_text *loop);

/* Whether the loop adds to a variable (1) or subtracts from it (-1); 0 for neither, or both. */
int loop_step(const struct loop_text *loop, const char *name);

/* Whether nothing in the loop can change its condition, or leave it some other way. */
bool loop_cannot_end(struct scope *scope, const struct loop_text *loop);

/* The `c` of a condition such as `c != 'a' || c != 'b'`, which is always true; or NULL. */
const char *loop_excludes_two(struct scope *scope, const struct loop_text *loop);

/* The `c` of a condition such as `c = getchar() != EOF`; or NULL. */
const struct token *loop_stores_comparison(const struct loop_text *loop);
