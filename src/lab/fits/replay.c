#include "lab/fits/replay.h"

#include "cli/complain.h"
#include "lab/arena/journal.h"
#include "lab/shell/session.h"
#include "runtime/report/report.h"

#include <stdlib.h>

/* A zeroed table with a place for each block number, 0 included. */
static void *table_by_number(const struct history *history, size_t entry_bytes)
{
    size_t highest = 0;
    for (const struct event *event = history->events; event < history->events + history->count;
         event++)
        highest = max_size(highest, max_size(event->allocated, event->freed));
    void *table = calloc(highest + 1, entry_bytes);
    if (table == NULL)
        give_up(EXIT_FAILURE, "there is no memory to replay %zu blocks", highest);
    return table;
}

size_t replay_ample_bytes(const struct history *history)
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
    struct stay stay;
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
    block->stay.calls.end = replay->done;
    if (pointer != NULL)
        panel_note_stay(replay->panel, block->stay);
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

static void release_all(struct replay *replay, uint32_t highest)
{
    for (uint32_t number = highest; replay->arena.totals.live_blocks > 0 && number > 0; number--)
        apply(replay, &(struct event){.freed = number});
}

void replay(const struct history *history, enum fit_policy fit, size_t arena_bytes, size_t scale,
            struct panel *panel)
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
            release_all(&state, highest);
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
