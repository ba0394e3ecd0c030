/* Replays a history in a fresh arena. */
#pragma once

#include "lab/fits/history.h"
#include "lab/fits/panel.h"

/* An arena twice as large as the history's blocks ever need at once; at least the default. */
size_t replay_ample_bytes(const struct history *history);

/* Fills in the panel's measures and, given a `scale` in bytes, its picture. */
void replay(const struct history *history, enum fit_policy fit, size_t arena_bytes, size_t scale,
            struct panel *panel);
