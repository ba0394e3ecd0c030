#include "cli/fits/replay.h"

#include "cli/complain.h"
#include "cli/shell/session.h"
#include "runtime/report/report.h"

#include <stdlib.h>

/* A zeroed table with a place for each block number, 0 included. */
static void *table_by_number(const struct history *history, size_t entry_bytes)
{
    size_t highest = 0;
    for (const struct event *event = history->events; event < history->events + history->count;
         event++)
        highest = max_size(highest, max_size(event->allocated, event->released));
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
        need -= needs[event->released];
        needs[event->released] = 0;
        if (event->allocated != 0) {
            needs[event->allocated] = event->size + event->alignment + ARENA_DESCRIPTOR;
            need += needs[event->allocated];
        }
        peak = max_size(peak, need);
    }
    free(needs);
    return max_size(align_up(2 * peak, KIB), ARENA_DEFAULT_BYTES);
}

/* A block that could not be had is NULL from then on; one that could not grow stays as it was. */
static void apply(struct arena *arena, void **blocks, const struct event *event)
{
    const struct arena_call call = {.number = event->allocated};
    void *old = blocks[event->released];
    blocks[event->released] = NULL;
    if (event->allocated != 0) {
        void *block = old != NULL ? arena_resize(arena, old, event->size, call)
                                  : arena_allocate(arena, event->size, event->alignment, call);
        blocks[event->allocated] = block != NULL ? block : old;
    } else if (old != NULL) {
        arena_release(arena, old, call);
    }
}

void replay(const struct history *history, enum fit_policy fit, size_t arena_bytes, size_t scale,
            struct panel *panel)
{
    struct arena arena = {.settings = {.fit = fit, .react = report_finding}};
    void **blocks = table_by_number(history, sizeof *blocks);
    mapped_arena_open(&arena, arena_bytes);
    size_t columns = min_size(history->count, PANEL_COLUMNS);
    panel->column_count = 0;
    for (size_t done = 1; done <= history->count; done++) {
        apply(&arena, blocks, &history->events[done - 1]);
        if (scale != 0 && done * columns / history->count > panel->column_count)
            panel_add_column(panel, &arena, scale);
    }
    panel->measures = measures_of(&arena);
    mapped_arena_close(&arena);
    free(blocks);
}
