/* The part of a leak's report that says where the last pointer went. */
#pragma once

#include "explainer/kinds/leak_totals.h"

/* Adds nothing unless the line is known. */
void leak_add_loss(FILE *out, const struct diagnosis *diagnosis, const struct leak_total *total);

/* Adds a sentence on what the first block holds, if that can be shown. */
void leak_add_contents(FILE *out, const struct diagnosis *diagnosis, size_t blocks);
