/* Finds where operands, arguments and statements start and end, from tokens alone. */
#pragma once

#include "explainer/source/tokens.h"

/* Whether it ends an operand, so that a * or & after it has two. */
bool token_ends_operand(const struct token *token);

/* Whether a statement may start after it. */
bool token_ends_statement(const struct token *token);

/* The start of `rows[i].name`, given the token after it. */
const struct token *token_start_of_postfix(const struct token *end);

/* The tokens on `line`, and the rest of the statements that they belong to. Empty if none. */
struct token_range tokens_of_statement(struct token_range all, int line);

/* The first token of the range that is one of `choices` and not inside brackets; or its end. */
const struct token *tokens_find(struct token_range range, const char *choices);

/* The argument, counting from 0, in the brackets at `open`. Empty if there is none. */
struct token_range tokens_of_argument(const struct token *open, size_t index);

/* Whether it is = or another operator that changes the operand before it. */
bool token_assigns(const struct token *token);

/* The token after the statement that starts at `token`, which may hold other statements. */
const struct token *token_end_of_statement(const struct token *token);

/* The name before the innermost ( that is open at `token`, if that is a call; or NULL. */
const struct token *token_call_around(const struct token *token);
