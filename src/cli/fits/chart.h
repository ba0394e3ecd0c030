/* An SVG picture of each policy's arena over time, side by side. */
#pragma once

#include "cli/shell/measures.h"
#include "cli/shell/order.h"

enum { PANEL_COLUMNS = 150, PANEL_ROWS = 180 };

/* The arena at one moment. */
struct column {
    uint8_t shades[PANEL_ROWS]; /* from offset 0 up; 0 is all free */
    size_t footprint, failures; /* so far */
};

struct panel {
    struct measures measures;
    size_t column_count;
    struct column columns[PANEL_COLUMNS];
};

struct chart {
    const char *subject; /* any text at all */
    size_t calls, arena_bytes;
    size_t scale; /* the offset at the top of each panel; not 0 */
    struct panel panels[POLICY_COUNT];
};

void panel_add_column(struct panel *panel, struct arena *arena, size_t scale);

void chart_write(const struct chart *chart, FILE *stream);
