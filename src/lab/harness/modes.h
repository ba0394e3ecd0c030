/* Makes the calls in the shared state. */
#pragma once

#include "lab/harness/live_blocks.h"

/* Writes a result for each. */
void run_once(struct shared_state *shared);

/* After run_once. */
void run_drain(struct shared_state *shared);

/* Writes only the time that a call takes. */
void run_timed(struct shared_state *shared);

/* Frees what `set` holds from an earlier round, and makes all the calls with their checks. */
void run_round(const struct shared_state *shared, struct live_blocks *set);

bool time_is_up(const struct shared_state *shared);

/* Makes the calls in several threads at once, round after round. Between rounds the threads swap
 * what they hold, so that blocks are also freed by a thread that did not get them. */
void run_threaded(struct shared_state *state);
