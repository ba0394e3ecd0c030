/* What one policy did with its arena over time, gathered to be drawn. */
#pragma once

#include "lab/arena/view.h"
#include "lab/shell/measures.h"

/* Up to PANEL_COLUMNS calls, each is a column and every block is drawn. With more, a column shows
 * how full the arena was, and only blocks that are large enough to carry a number are drawn. */
enum { PANEL_COLUMNS = 150, PANEL_ROWS = 180, PANEL_STAYS = 600 };

/* The arena at one moment. */
struct column {
    uint8_t shades[PANEL_ROWS]; /* from offset 0 up; 0 is all free */
    size_t footprint, failures; /* so far */
};

enum { DARKEST_SHADE = 4 };

/* A block's time in one place. */
struct stay {
    uint32_t number;
    struct range offsets; /* with its guards */
    struct range calls; /* from the one that made it, counted from 0, up to the one that ended it */
    size_t size;
};

struct panel {
    size_t calls;
    size_t scale; /* the offset at the top; 0 if nothing is to be drawn */
    struct measures measures;
    size_t column_count, stay_count;
    struct column columns[PANEL_COLUMNS];
    struct stay stays[PANEL_STAYS];
};

INLINE bool panel_shows_every_block(const struct panel *panel)
{
    return panel->calls <= PANEL_COLUMNS;
}

/* After each call, `done` of them so far. */
void panel_note_call(struct panel *panel, struct arena *arena, size_t done);

/* As a block leaves its place, or the calls end. */
void panel_note_stay(struct panel *panel, struct stay stay);
