/* The macros that a source file defines for itself. */
#pragma once

#include "explainer/debug/scope.h"
#include "explainer/source/syntax.h"

/* What follows the name in its #define, parameters included. Empty unless that is the file's only
 * directive about the name, and comes before it. It is never freed, as the process is brief. */
struct token_range macro_definition(struct scope *scope, const struct token *name);

/* Whether the token is a whole number, or a macro for one. */
bool macro_number(struct scope *scope, const struct token *token, uint64_t *number);

/* Whether `name` is a macro in whose definition `word` stands. */
bool macro_mentions(struct scope *scope, const struct token *name, const struct token *word);
