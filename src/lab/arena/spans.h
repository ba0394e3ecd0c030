/* The truth about each byte of an arena: whose it is, or whose it last was. Spans tile the arena.
 * A free block is a run of free spans, so a freed block is remembered after it has merged, until
 * its bytes are used again. Hold the arena's lock. */
#pragma once

#include "lab/arena/state.h"

enum span_state { SPAN_FREE, SPAN_LIVE, SPAN_HELD /* in the quarantine */ };

struct span {
    struct node node; /* its key is the span's start */
    uintptr_t end;
    struct span *before, *after, *next_held;
    struct block_facts block; /* no address if these bytes were no block's */
    enum span_state state;
};

/* Starts with one free span. Takes one record. */
void spans_start(struct arena *arena);

/* NULL outside the arena. */
struct span *spans_at(const struct arena *arena, uintptr_t address);

/* Makes one span of `bytes`, which are all free. Takes up to two records. */
struct span *spans_claim(struct arena *arena, struct range bytes);

INLINE struct range span_bytes(const struct span *span)
{
    return (struct range){span->node.key, span->end};
}

/* Of a live span. */
INLINE struct chunk span_chunk(const struct span *span)
{
    uintptr_t data = span->block.address;
    size_t size = span->block.size;
    return (struct chunk){data, size, data - span->node.key - HEADER_BYTES,
                          .rear = span->end - data - size};
}
