/* The walk over blocks and lists, and the reporting of what it finds. */
#pragma once

#include "heap/lane.h"

/* One free's share of the walk: a few links and a block, from where the lane last stopped.
 * Other threads run meanwhile, so what it returns is only a suspect, for walk_examine; else 0.
 * Hold the lane's lock. */
uintptr_t walk_on(struct lane *lane);

/* Whether this free should check everything, as it does while the program is small. */
bool walk_wants_everything(void);

/* The rest take the world, and may report. Hold no lock. `call` is what noticed, or NULL. */

/* Reports any damage to the block at an address, or to the neighbour that caused it. */
void walk_examine(uintptr_t address, const char *call);

/* Checks every block and list, up to the first damage. That is set aside, and not reported. */
bool walk_find_damage(const char *call, struct finding *finding);

/* Reports all damage, and returns in how many places it was. */
size_t walk_everything(const char *call, const ucontext_t *crash);
