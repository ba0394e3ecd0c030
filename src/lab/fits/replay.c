#include "lab/fits/replay.h"

#include "cli/complain.h"
#include "lab/arena/journal.h"
#include "lab/shell/session.h"
#include "runtime/report/report.h"

#include <stdlib.h>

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

/* After each call, `done` of them so far. */
static void panel_note_call(struct panel *panel, struct arena *arena, size_t done)
{
    size_t columns = min_size(panel->calls, PANEL_COLUMNS);
    if (panel->scale != 0 && done * columns / panel->calls > panel->column_count)
        add_column(panel, arena);
}

/* As a block leaves its place, or the calls end. */
static void panel_note_lifetime(struct panel *panel, struct replayed_block lifetime)
{
    bool is_large = range_length(lifetime.calls) * NUMBERS_ACROSS >= panel->calls &&
                    range_length(lifetime.offsets) * NUMBERS_UP >= panel->scale;
    if (panel->scale != 0 && panel->lifetime_count < PANEL_LIFETIMES &&
        (is_large || panel_shows_every_block(panel)))
        panel->lifetimes[panel->lifetime_count++] = lifetime;
}

/* A zeroed table with a place for each block number, 0 included. */
static void *table_by_number(const struct call_history *history, size_t entry_bytes)
{
    size_t highest = 0;
    for (const struct event *event = history->events; event < history->events + history->count;
         event++)
        highest = max_size(highest, max_size(event->allocated, event->freed));
    return allocated((highest + 1) * entry_bytes);
}

size_t replay_ample_bytes(const struct call_history *history)
{
    size_t *needs = table_by_number(history, sizeof *needs);
    size_t need = 0;
    size_t peak = 0;
    for (size_t i = 0; i < history->count; i++) {
        const struct event *event = &history->events[i];
        need -= needs[event->freed];
        needs[event->freed] = 0;
        if (event->allocated != 0) {
            needs[event->allocated] = event->size + event->alignment + ARENA_DESCRIPTOR;
            need += needs[event->allocated];
        }
        peak = max_size(peak, need);
    }
    free(needs);
    return max_size(align_up(2 * peak, KIB), ARENA_DEFAULT_BYTES);
}

struct placed {
    void *pointer;
    struct replayed_block lifetime;
};

struct replay {
    struct arena arena;
    struct placed *blocks; /* by number */
    struct panel *panel;
    size_t done;
};

/* Gives the pointer that it had. */
static void *leave_place(struct replay *replay, struct placed *block)
{
    void *pointer = block->pointer;
    block->lifetime.calls.end = replay->done;
    if (pointer != NULL)
        panel_note_lifetime(replay->panel, block->lifetime);
    block->pointer = NULL;
    return pointer;
}

static void take_place(struct replay *replay, uint32_t number, void *pointer)
{
    struct arena_tile tile;
    uintptr_t start = replay->arena.space.start;
    if (pointer != NULL && arena_tile_at(&replay->arena, (uintptr_t)pointer, &tile))
        replay->blocks[number] =
            (struct placed){pointer,
                            {number,
                             {tile.bytes.start - start, tile.bytes.end - start},
                             {replay->done, 0},
                             tile.block.size}};
}

/* A block that could not be had is NULL from then on; one that could not grow stays as it was. */
static void apply(struct replay *replay, const struct event *event)
{
    struct arena *arena = &replay->arena;
    const struct arena_call call = {.number = event->allocated};
    void *old = leave_place(replay, &replay->blocks[event->freed]);
    if (event->allocated != 0) {
        void *block = old != NULL ? arena_resize(arena, old, event->size, call)
                                  : arena_allocate(arena, event->size, event->alignment, call);
        if (block != NULL && event->stack == JOURNAL_REFUSED)
            arena_free(arena, block, call);
        else
            take_place(replay, event->allocated, block != NULL ? block : old);
    } else if (old != NULL) {
        arena_free(arena, old, call);
    }
}

static void free_all(struct replay *replay, uint32_t highest)
{
    for (uint32_t number = highest; replay->arena.totals.live_blocks > 0 && number > 0; number--)
        apply(replay, &(struct event){.freed = number});
}

void replay(const struct call_history *history, enum fit_policy fit, size_t arena_bytes,
            size_t scale, struct panel *panel)
{
    struct replay state = {.arena.settings = {.fit = fit, .react = report_finding},
                           .blocks = table_by_number(history, sizeof *state.blocks),
                           .panel = panel};
    mapped_arena_open(&state.arena, arena_bytes);
    *panel = (struct panel){.calls = history->count, .scale = scale};
    uint32_t highest = 0;
    for (const struct event *event = history->events; state.done < history->count; event++) {
        highest = (uint32_t)max_size(highest, event->allocated);
        if (event->allocated == 0 && event->freed == 0)
            free_all(&state, highest);
        else
            apply(&state, event);
        panel_note_call(panel, &state.arena, ++state.done);
    }
    panel->measures = measures_of(&state.arena);
    for (size_t number = 1; number <= highest; number++)
        leave_place(&state, &state.blocks[number]);
    mapped_arena_close(&state.arena);
    free(state.blocks);
}
