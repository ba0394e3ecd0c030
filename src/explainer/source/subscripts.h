/* The subscripts of a statement, each with the loop that drives it. */
#pragma once

#include "explainer/source/reading.h"
#include "explainer/source/tokens.h"

void subscripts_list(struct scope *scope, struct running running, struct token_range statement,
                     struct statement *into);
