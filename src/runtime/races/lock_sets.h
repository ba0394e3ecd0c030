/* Gives the locks that a thread holds a short name, to be kept with each access. They serve only
 * the report: whether there is a race does not depend on them. Nothing here waits. */
#pragma once

#include "runtime/races/race_history.h"

/* Of HISTORY_LOCKS_BITS, for the calling thread. */
uint32_t lock_sets_name(void);

/* Fills in the locks of `state`, or says there that they have been forgotten. */
void lock_sets_recall(uint32_t name, struct thread_state *state);
