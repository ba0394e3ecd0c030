/* A tile may start at a block's header or at its bytes, and its size may count the header or not.
 * An allocator's control data may show as a busy tile, or not at all. */
#include "lab/judge/checks.h"

#include "lab/judge/snapshot.h"

/* How much of a block a tile may leave out, or reach beyond it. */
enum { HEADER_ROOM = 128 };

struct view {
    const struct trial *trial;
    size_t index;
    const struct tile *tiles;
    size_t count;
    struct snapshot snapshot;
    uintptr_t origin;
    struct assessment *assessment;
};

#define FAIL(view, ...) assessment_fail((view)->assessment, RULE_MAP, (view)->index, __VA_ARGS__)

static ptrdiff_t offset_of(const struct view *view, const struct tile *tile)
{
    return (ptrdiff_t)(tile->start - view->origin);
}

/* The last that starts at or before `address`, if it may reach it. */
static const struct tile *tile_at(const struct view *view, uintptr_t address)
{
    const struct tile *found = NULL;
    for (const struct tile *tile = view->tiles; tile < view->tiles + view->count; tile++)
        if (tile->start <= address && (found == NULL || tile->start >= found->start))
            found = tile;
    if (found == NULL || address - found->start < HEADER_ROOM)
        return found;
    return address - found->start - HEADER_ROOM < found->size ? found : NULL;
}

static void check_live(const struct view *view, const struct lifetime *lifetime)
{
    const struct tile *tile = tile_at(view, lifetime->bytes.start);
    if (view->trial->results[lifetime->born - 1].bytes == 0)
        return;
    if (tile == NULL)
        FAIL(view, _("mem_show leaves out the live block p%u"), lifetime->block);
    else if (tile->free)
        FAIL(view, _("mem_show shows the live block p%u as free"), lifetime->block);
    else if (tile->size < range_length(lifetime->bytes))
        FAIL(view,
             ngettext("mem_show shows only %zu byte for p%u, which has %zu",
                      "mem_show shows only %zu bytes for p%u, which has %zu", tile->size),
             tile->size, lifetime->block, range_length(lifetime->bytes));
}

/* Only a block freed since the last request: an older one may be padding in another by now. */
static void check_freed(const struct view *view, const struct lifetime *lifetime)
{
    const struct tile *tile = tile_at(view, lifetime->bytes.start);
    if (view->trial->results[lifetime->born - 1].bytes == 0)
        return;
    if (tile == NULL)
        FAIL(view, _("mem_show leaves out the memory of p%u, which is free"), lifetime->block);
    else if (!tile->free)
        FAIL(view, _("mem_show shows p%u as busy, though it has been freed"), lifetime->block);
}

static void check_tile(const struct view *view, const struct tile *tile)
{
    struct range space = view->trial->space;
    if (view->origin == space.start && (tile->start < space.start || tile->start > space.end ||
                                        tile->size > space.end - tile->start + HEADER_ROOM)) {
        FAIL(view,
             ngettext("mem_show shows %zu byte at offset %td, but the arena has only %zu",
                      "mem_show shows %zu bytes at offset %td, but the arena has only %zu",
                      tile->size),
             tile->size, offset_of(view, tile), range_length(space));
        return;
    }
    for (size_t i = 0; i < view->snapshot.live_count; i++) {
        const struct lifetime *lifetime = &view->snapshot.live[i];
        if (tile->free && tile->start < lifetime->bytes.start &&
            lifetime->bytes.start - tile->start < tile->size)
            FAIL(view,
                 ngettext(
                     "mem_show shows %zu free byte at offset %td, and the live block p%u is there",
                     "mem_show shows %zu free bytes at offset %td, and the live block p%u is among "
                     "them",
                     tile->size),
                 tile->size, offset_of(view, tile), lifetime->block);
    }
}

static void check_view(const struct judge *judge, const struct view *view, size_t last_request)
{
    for (size_t i = 0; i < view->snapshot.live_count; i++)
        check_live(view, &view->snapshot.live[i]);
    for (size_t i = 0; i < view->snapshot.dead_count; i++)
        if (view->snapshot.dead[i].died > last_request)
            check_freed(view, &view->snapshot.dead[i]);
    size_t shown = 0;
    size_t free_bytes = 0;
    for (const struct tile *tile = view->tiles; tile < view->tiles + view->count; tile++) {
        check_tile(view, tile);
        shown += tile->size + HEADER_ROOM;
        free_bytes += tile->free ? tile->size : 0;
    }
    size_t largest = judge->profile.arena_bytes != 0 ? judge->profile.largest : 0;
    if (last_request == 0 && free_bytes + HEADER_ROOM < largest)
        FAIL(view,
             ngettext("mem_show shows %zu free byte in an empty arena, which can serve %zu",
                      "mem_show shows %zu free bytes in an empty arena, which can serve %zu",
                      free_bytes),
             free_bytes, largest);
    else if (shown < largest)
        FAIL(view,
             ngettext("mem_show leaves out at least %zu byte of the arena",
                      "mem_show leaves out at least %zu bytes of the arena", largest - shown),
             largest - shown);
}

void check_map(const struct judge *judge, const struct trial *trial, struct assessment *assessment)
{
    size_t last_request = 0;
    for (size_t i = 0; i < trial->done && assessment_is_open(assessment, RULE_MAP); i++) {
        const struct call *call = &trial->sequence->calls[i];
        if (call_is_request(call) || call->kind == CALL_INIT)
            last_request = call->kind == CALL_INIT ? 0 : i + 1;
        size_t first = i > 0 ? trial->results[i - 1].tiles_end : 0;
        size_t end = trial->results[i].tiles_end;
        if (call->kind != CALL_SHOW || first > end || end >= SHARED_TILES)
            continue;
        struct view view = {trial,
                            i,
                            trial->tiles + first,
                            end - first,
                            snapshot_after(trial, i),
                            snapshot_origin(trial),
                            assessment};
        check_view(judge, &view, last_request);
        snapshot_destroy(&view.snapshot);
        assessment->tested |= RULE_BIT(RULE_MAP);
    }
}
