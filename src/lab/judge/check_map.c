/* A tile may start at a block's header or at its bytes, and its size may count the header or not.
 * An allocator's control data may show as a busy tile, or not at all. */
#include "lab/judge/checks.h"

#include "lab/judge/layout.h"

/* How much of a block a tile may leave out, or reach beyond it. */
enum { HEADER_ROOM = 128 };

struct view {
    const struct trial *trial;
    size_t index;
    const struct tile *tiles;
    size_t count;
    struct layout layout;
    uintptr_t origin;
    struct marks *marks;
};

#define BLAME(view, ...) marks_blame((view)->marks, RULE_MAP, (view)->index, __VA_ARGS__)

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

static void check_live(const struct view *view, const struct piece *piece)
{
    const struct tile *tile = tile_at(view, piece->bytes.start);
    if (view->trial->answers[piece->born - 1].bytes == 0)
        return;
    if (tile == NULL)
        BLAME(view, "mem_show leaves out the live block p%u", piece->block);
    else if (tile->free)
        BLAME(view, "mem_show shows the live block p%u as free", piece->block);
    else if (tile->size < range_length(piece->bytes))
        BLAME(view, "mem_show shows only %zu byte%s for p%u, which has %zu", COUNTED(tile->size),
              piece->block, range_length(piece->bytes));
}

/* Only a block freed since the last request: an older one may be padding in another by now. */
static void check_freed(const struct view *view, const struct piece *piece)
{
    const struct tile *tile = tile_at(view, piece->bytes.start);
    if (view->trial->answers[piece->born - 1].bytes == 0)
        return;
    if (tile == NULL)
        BLAME(view, "mem_show leaves out the memory of p%u, which is free", piece->block);
    else if (!tile->free)
        BLAME(view, "mem_show shows p%u as busy, though it has been freed", piece->block);
}

static void check_tile(const struct view *view, const struct tile *tile)
{
    struct range space = view->trial->space;
    if (view->origin == space.start && (tile->start < space.start || tile->start > space.end ||
                                        tile->size > space.end - tile->start + HEADER_ROOM)) {
        BLAME(view, "mem_show shows %zu byte%s at offset %td, but the arena has only %zu",
              COUNTED(tile->size), offset_of(view, tile), range_length(space));
        return;
    }
    for (size_t i = 0; i < view->layout.live_count; i++) {
        const struct piece *piece = &view->layout.live[i];
        if (tile->free && tile->start < piece->bytes.start &&
            piece->bytes.start - tile->start < tile->size)
            BLAME(view,
                  "mem_show shows %zu free bytes at offset %td, and the live block p%u is "
                  "among them",
                  tile->size, offset_of(view, tile), piece->block);
    }
}

static void check_view(const struct exam *exam, const struct view *view, size_t last_request)
{
    for (size_t i = 0; i < view->layout.live_count; i++)
        check_live(view, &view->layout.live[i]);
    for (size_t i = 0; i < view->layout.dead_count; i++)
        if (view->layout.dead[i].died > last_request)
            check_freed(view, &view->layout.dead[i]);
    size_t shown = 0;
    size_t free_bytes = 0;
    for (const struct tile *tile = view->tiles; tile < view->tiles + view->count; tile++) {
        check_tile(view, tile);
        shown += tile->size + HEADER_ROOM;
        free_bytes += tile->free ? tile->size : 0;
    }
    size_t largest = exam->profile.arena_bytes != 0 ? exam->profile.largest : 0;
    if (last_request == 0 && free_bytes + HEADER_ROOM < largest)
        BLAME(view, "mem_show shows %zu free bytes in an empty arena, which can serve %zu",
              free_bytes, largest);
    else if (shown < largest)
        BLAME(view, "mem_show leaves out at least %zu bytes of the arena", largest - shown);
}

void check_map(const struct exam *exam, const struct trial *trial, struct marks *marks)
{
    size_t last_request = 0;
    for (size_t i = 0; i < trial->done && marks_are_open(marks, RULE_MAP); i++) {
        const struct call *call = &trial->sequence->calls[i];
        if (call_is_request(call) || call->kind == CALL_INIT)
            last_request = call->kind == CALL_INIT ? 0 : i + 1;
        size_t first = i > 0 ? trial->answers[i - 1].tiles_end : 0;
        size_t end = trial->answers[i].tiles_end;
        if (call->kind != CALL_SHOW || first > end || end >= SHEET_TILES)
            continue;
        struct view view = {trial,
                            i,
                            trial->tiles + first,
                            end - first,
                            layout_after(trial, i),
                            layout_origin(trial),
                            marks};
        check_view(exam, &view, last_request);
        layout_release(&view.layout);
        marks->tested |= RULE_BIT(RULE_MAP);
    }
}
