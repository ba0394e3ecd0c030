#include "lab/fits/panel.h"

/* How many numbers fit across a panel, and up it. */
enum { NUMBERS_ACROSS = 12, NUMBERS_UP = 30 };

static size_t row_start(size_t row, size_t scale)
{
    return row * scale / PANEL_ROWS;
}

/* Only a row that is all free, or all in use, gets the lightest or the darkest shade. */
static uint8_t shade(size_t free_bytes, size_t bytes)
{
    if (free_bytes >= bytes)
        return 0;
    return (uint8_t)(free_bytes == 0
                         ? DARKEST_SHADE
                         : DARKEST_SHADE - 1 - free_bytes * (DARKEST_SHADE - 1) / bytes);
}

static void add_column(struct panel *panel, struct arena *arena)
{
    size_t scale = panel->scale;
    struct column *column = &panel->columns[panel->column_count++];
    column->footprint = arena->totals.footprint;
    column->failures = arena->totals.failures;
    struct arena_tile hole;
    bool more = arena_tile_at(arena, arena_first_free(arena), &hole);
    for (size_t row = 0; row < PANEL_ROWS; row++) {
        uintptr_t start = arena->space.start + row_start(row, scale);
        uintptr_t end = max_size(arena->space.start + row_start(row + 1, scale), start + 1);
        size_t free_bytes = 0;
        while (more && hole.bytes.start < end) {
            if (hole.bytes.end > start)
                free_bytes += min_size(hole.bytes.end, end) - max_size(hole.bytes.start, start);
            if (hole.bytes.end >= end)
                break;
            more = arena_tile_at(arena, arena_next_free(arena, hole.bytes.start, NULL), &hole);
        }
        column->shades[row] = shade(free_bytes, end - start);
    }
}

void panel_note_call(struct panel *panel, struct arena *arena, size_t done)
{
    size_t columns = min_size(panel->calls, PANEL_COLUMNS);
    if (panel->scale != 0 && done * columns / panel->calls > panel->column_count)
        add_column(panel, arena);
}

void panel_note_stay(struct panel *panel, struct stay stay)
{
    bool is_large = range_length(stay.calls) * NUMBERS_ACROSS >= panel->calls &&
                    range_length(stay.offsets) * NUMBERS_UP >= panel->scale;
    if (panel->scale != 0 && panel->stay_count < PANEL_STAYS &&
        (is_large || panel_shows_every_block(panel)))
        panel->stays[panel->stay_count++] = stay;
}
