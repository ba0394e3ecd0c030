/* Says what a block holds. */
#pragma once

#include "explainer/evidence/diagnosis.h"

/* As "Alice" in quotes, {1, 2, ...} or {key = 30, left = NULL}. `element` may be unknown. NULL if
 * there is nothing that can be shown. */
const char *block_contents(const struct diagnosis *diagnosis, struct element element);

/* Whether all of it still holds the fill that it was born with. */
bool block_was_never_written(const struct block_facts *block);
