/* Where the blocks lay at some moment of a trial, as far as the answers tell. */
#pragma once

#include "lab/judge/bench.h"

/* The life of a block in one place. A resize ends one and starts another. */
struct piece {
    struct range bytes; /* never empty: a block of 0 bytes counts as 1 */
    uint32_t block;
    size_t born, died; /* calls, counted from 1; `died` is 0 while it is live */
};

/* What lies between two live blocks, or beyond the outermost. */
struct gap {
    struct range bytes;
    struct range freed; /* from the first to the last byte of the dead pieces that lie in it */
    size_t dead_count;
    const struct piece *newest; /* of those; or NULL */
};

/* Each array is in address order. Gap N comes before live piece N, and the last after them all. */
struct layout {
    struct piece *live, *dead;
    struct gap *gaps;
    size_t live_count, dead_count;
};

/* After so many calls. Blocks from before the last init are forgotten. */
struct layout layout_after(const struct trial *trial, size_t calls);
void layout_release(struct layout *layout);

/* NULL if a live piece holds the address. */
const struct gap *layout_gap_at(const struct layout *layout, uintptr_t address);

/* NULL if that block is not live. */
const struct piece *layout_find(const struct layout *layout, uint32_t block);

size_t layout_live_bytes(const struct layout *layout);

/* What offsets count from: the start of the arena or heap, or else of the lowest block's page. */
uintptr_t layout_origin(const struct trial *trial);

INLINE bool ranges_overlap(struct range a, struct range b)
{
    return a.start < b.end && b.start < a.end;
}
