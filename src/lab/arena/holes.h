/* The free blocks, or holes: the list that runs through the arena, and an index of it outside.
 * The index finds what a walk of the list would, so that a real program with a million blocks
 * does not take quadratic time. Hold the arena's lock. */
#pragma once

#include "lab/arena/segments.h"

struct hole {
    struct node by_address; /* key: start; value: room */
    struct node by_size;    /* key: room; value: start */
    uintptr_t end;
    struct hole *before, *after;
};

/* The words that open a free or quarantined block. */
struct descriptor {
    uint64_t header, link;
};

INLINE struct range hole_bytes(const struct hole *hole)
{
    return (struct range){hole->by_address.key, hole->end};
}

/* The largest request that the hole can serve. */
INLINE size_t hole_room(const struct hole *hole)
{
    return hole->by_address.value;
}

/* Where the program's bytes begin in a block that starts at `start`. */
INLINE uintptr_t first_data(uintptr_t start)
{
    return align_up(start + HEADER_BYTES + CHUNK_MIN_FRONT, ARENA_ALIGNMENT);
}

INLINE uint64_t descriptor_key(uintptr_t start)
{
    return secret_key(start + ARENA_DESCRIPTOR);
}

/* Each gives NULL if there is none. */
struct hole *holes_at(const struct arena *arena, uintptr_t address);
struct hole *holes_before(const struct arena *arena, uintptr_t address); /* starts below it */
struct hole *holes_first(const struct arena *arena);

/* The hole that the arena's policy picks, the lowest of equals; or NULL. Counts the search. */
struct hole *holes_fit(struct arena *arena, size_t size);

/* `bytes` and the holes that touch them. */
struct range holes_around(const struct arena *arena, struct range bytes);

/* Each takes up to one record, and writes over the descriptors of the holes that it changes and
 * of the one before: check those first. The first merges, the second splits. */
struct hole *holes_insert(struct arena *arena, const struct segment *segment);
void holes_carve(struct arena *arena, struct hole *hole, struct range bytes);

struct descriptor descriptor_of(struct range block, const struct hole *next);
void descriptor_write(struct range block, const struct hole *next);
