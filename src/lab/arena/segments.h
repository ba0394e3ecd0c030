/* The truth about each byte of an arena: whose it is, or whose it last was. Segments tile the
 * arena. A free block is a run of free segments, so a freed block is remembered after it has
 * merged, until its bytes are used again. Hold the arena's lock. */
#pragma once

#include "lab/arena/state.h"

enum segment_state { SEGMENT_FREE, SEGMENT_LIVE, SEGMENT_HELD /* in the quarantine */ };

struct segment {
    struct node node; /* its key is the segment's start */
    uintptr_t end;
    struct segment *before, *after, *next_held;
    struct block_facts block; /* no address if these bytes were no block's */
    enum segment_state state;
};

/* Starts with one free segment. Takes one record. */
void segments_start(struct arena *arena);

/* NULL outside the arena. */
struct segment *segments_at(const struct arena *arena, uintptr_t address);

/* Makes one segment of `bytes`, which are all free. Takes up to two records. */
struct segment *segments_claim(struct arena *arena, struct range bytes);

INLINE struct range segment_bytes(const struct segment *segment)
{
    return (struct range){segment->node.key, segment->end};
}

/* Of a live segment. */
INLINE struct chunk segment_chunk(const struct segment *segment)
{
    uintptr_t data = segment->block.address;
    size_t size = segment->block.size;
    return (struct chunk){data, size, data - segment->node.key - HEADER_BYTES,
                          .rear = segment->end - data - size};
}
