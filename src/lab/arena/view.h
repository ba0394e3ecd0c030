/* Questions about an arena. They are thread-safe, and only arena_next_free can report. */
#pragma once

#include "lab/arena/state.h"

/* A whole block, guards included. One in the quarantine is not free. */
struct arena_tile {
    struct range bytes;
    bool free;
    size_t room;              /* if free, the largest request that it can serve */
    struct block_facts block; /* if not */
};

/* The tile that holds `address`; false outside the arena. */
bool arena_tile_at(struct arena *arena, uintptr_t address, struct arena_tile *tile);

/* Sets `tile` to each tile in turn, in address order. */
#define FOR_EACH_TILE(tile, arena)                                                                 \
    for (struct arena_tile tile = {.bytes.end = (arena)->space.start};                             \
         arena_tile_at(arena, (tile).bytes.end, &(tile));)

/* The block, live or freed, whose bytes or guards hold `address`. */
bool arena_find(struct arena *arena, uintptr_t address, struct block_facts *block);

/* The live block that was handed out as `pointer`. */
bool arena_find_live(struct arena *arena, const void *pointer, struct block_facts *block);

/* The head of the free list, and the link of the free block at `start`, which is verified before
 * it is read. 0 at the end of the list, or if no free block starts there. */
uintptr_t arena_first_free(struct arena *arena);
uintptr_t arena_next_free(struct arena *arena, uintptr_t start, const char *call);

/* Each live block, in address order. The caller holds `arena->lock`. */
void arena_visit(const struct arena *arena, block_visitor *visit, void *argument);
