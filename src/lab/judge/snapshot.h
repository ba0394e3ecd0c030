/* Where the blocks lay at some moment of a trial, as far as the results tell. */
#pragma once

#include "lab/judge/executor.h"

/* The life of a block in one place. A resize ends one and starts another. */
struct lifetime {
    struct range bytes; /* never empty: a block of 0 bytes counts as 1 */
    uint32_t block;
    size_t born, died; /* calls, counted from 1; `died` is 0 while it is live */
};

/* What lies between two live blocks, or beyond the outermost. */
struct gap {
    struct range bytes;
    struct range freed; /* from the first to the last byte of the dead lifetimes that lie in it */
    size_t dead_count;
    const struct lifetime *newest; /* of those; or NULL */
};

/* Each array is in address order. Gap N comes before live[N], and the last after them all. */
struct snapshot {
    struct lifetime *live, *dead;
    struct gap *gaps;
    size_t live_count, dead_count;
};

/* After so many calls. Blocks from before the last init are forgotten. */
struct snapshot snapshot_after(const struct trial *trial, size_t calls);
void snapshot_destroy(struct snapshot *snapshot);

/* NULL if a live lifetime holds the address. */
const struct gap *snapshot_gap_at(const struct snapshot *snapshot, uintptr_t address);

/* NULL if that block is not live. */
const struct lifetime *snapshot_find(const struct snapshot *snapshot, uint32_t block);

size_t snapshot_live_bytes(const struct snapshot *snapshot);

/* What offsets count from: the start of the arena or heap, or else of the lowest block's page. */
uintptr_t snapshot_origin(const struct trial *trial);
