/* Replays a history in a fresh arena, and gathers what one policy did with it over time. */
#pragma once

#include "lab/arena/view.h"
#include "lab/fits/history.h"
#include "lab/shell/measures.h"

/* Up to PANEL_COLUMNS calls, each is a column and every block is drawn. With more, a column shows
 * how full the arena was, and only blocks that are large enough to carry a number are drawn. */
enum { PANEL_COLUMNS = 150, PANEL_ROWS = 180, PANEL_LIFETIMES = 600 };

/* The arena at one moment. */
struct column {
    uint8_t shades[PANEL_ROWS]; /* from offset 0 up; 0 is all free */
    size_t footprint, failures; /* so far */
};

enum { DARKEST_SHADE = 4 };

/* A block's time in one place. */
struct replayed_block {
    uint32_t number;
    struct range offsets; /* with its guards */
    struct range calls; /* from the one that made it, counted from 0, up to the one that ended it */
    size_t size;
};

struct panel {
    size_t calls;
    size_t scale; /* the offset at the top; 0 if nothing is to be drawn */
    struct measures measures;
    size_t column_count, lifetime_count;
    struct column columns[PANEL_COLUMNS];
    struct replayed_block lifetimes[PANEL_LIFETIMES];
};

INLINE bool panel_shows_every_block(const struct panel *panel)
{
    return panel->calls <= PANEL_COLUMNS;
}

/* An arena twice as large as the history's blocks ever need at once; at least the default. */
size_t replay_ample_bytes(const struct call_history *history);

/* Fills in the panel's measures and, given a `scale` in bytes, its picture. */
void replay(const struct call_history *history, enum fit_policy fit, size_t arena_bytes,
            size_t scale, struct panel *panel);
