/* Compares an arena's guard bytes with what they should be, and works out who changed them.
 * Hold the arena's lock. */
#pragma once

#include "lab/arena/holes.h"

/* Whether the guards of `segment` are whole where they lie in `window`. */
bool damage_absent(const struct arena *arena, const struct segment *segment, struct range window);

/* The finding for a damaged segment. One write may have run through several: `spoiled` covers them.
 */
struct finding damage_explain(const struct arena *arena, const struct segment *segment,
                              struct range *spoiled);

/* Writes anew all guards of the segments in `spoiled`. */
void damage_repair(const struct arena *arena, struct range spoiled);
