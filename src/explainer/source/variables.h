/* The variables that a statement names, and the paths from them, as `list->head->next`. */
#pragma once

#include "explainer/source/reading.h"
#include "explainer/source/tokens.h"

/* Lists those whose values can be found and would not mislead. */
void variables_list(struct scope *scope, struct running running, struct token_range statement,
                    struct statement *into);

/* A number, a variable or a path that fills the range. Anything else gets only a name. */
struct variable variables_one(struct scope *scope, struct running running,
                              struct token_range range);
