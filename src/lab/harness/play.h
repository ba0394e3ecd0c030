/* Makes the calls on the sheet. */
#pragma once

#include "lab/harness/hand.h"

/* Writes an answer for each. */
void play_once(struct sheet *sheet);

/* After play_once. */
void play_drain(struct sheet *sheet);

/* Writes only the time that a call takes. */
void play_timed(struct sheet *sheet);

/* Frees what `hand` holds from an earlier round, and makes all the calls with their checks. */
void play_round(const struct sheet *sheet, struct hand *hand);

bool play_time_is_up(const struct sheet *sheet);
