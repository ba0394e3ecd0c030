#include "lab/arena/view.h"

#include "lab/arena/verify.h"

bool arena_tile_at(struct arena *arena, uintptr_t address, struct arena_tile *tile)
{
    verify_lock(arena);
    const struct hole *hole = holes_at(arena, address);
    const struct segment *segment = hole == NULL ? segments_at(arena, address) : NULL;
    if (hole != NULL)
        *tile = (struct arena_tile){hole_bytes(hole), .free = true, .room = hole_room(hole)};
    else if (segment != NULL)
        *tile = (struct arena_tile){segment_bytes(segment), .block = segment->block};
    verify_unlock(arena);
    return hole != NULL || segment != NULL;
}

bool arena_find(struct arena *arena, uintptr_t address, struct block_facts *block)
{
    verify_lock(arena);
    const struct segment *segment = segments_at(arena, address);
    bool found = segment != NULL && segment->block.address != 0;
    if (found)
        *block = segment->block;
    verify_unlock(arena);
    return found;
}

bool arena_find_live(struct arena *arena, const void *pointer, struct block_facts *block)
{
    uintptr_t address = (uintptr_t)pointer;
    return arena_find(arena, address, block) && !block->freed && block->address == address;
}

uintptr_t arena_first_free(struct arena *arena)
{
    verify_lock(arena);
    const struct hole *hole = holes_first(arena);
    uintptr_t start = hole != NULL ? hole_bytes(hole).start : 0;
    verify_unlock(arena);
    return start;
}

uintptr_t arena_next_free(struct arena *arena, uintptr_t start, const char *call)
{
    verify_lock(arena);
    uintptr_t next = 0;
    for (const struct hole *hole;
         (hole = holes_at(arena, start)) != NULL && hole_bytes(hole).start == start;) {
        if (verify_bytes(arena, (struct range){start, start + ARENA_DESCRIPTOR}, call) &&
            link_read(start + HEADER_BYTES, descriptor_key(start), &next))
            break;
    }
    verify_unlock(arena);
    return next;
}

void arena_visit(const struct arena *arena, block_visitor *visit, void *argument)
{
    for (const struct segment *segment = segments_at(arena, arena->space.start); segment != NULL;
         segment = segment->after)
        if (segment->state == SEGMENT_LIVE)
            visit(&segment->block, argument);
}
