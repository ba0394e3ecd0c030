/* Compares an arena's guard bytes with what they should be, and works out who changed them.
 * Hold the arena's lock. */
#pragma once

#include "lab/arena/holes.h"

/* Whether the guards of `span` are whole where they lie in `window`. */
bool damage_absent(const struct arena *arena, const struct span *span, struct range window);

/* The finding for a damaged span. One write may have run through several: `spoiled` covers them. */
struct finding damage_explain(const struct arena *arena, const struct span *span,
                              struct range *spoiled);

/* Writes anew all guards of the spans in `spoiled`. */
void damage_mend(const struct arena *arena, struct range spoiled);
