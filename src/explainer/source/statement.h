/* What the statement at the fault does, as far as its text shows. */
#pragma once

#include "explainer/source/reading.h"
#include "explainer/source/tokens.h"

void statement_explain(struct scope *scope, struct running running, struct token_range range,
                       struct statement *into);
