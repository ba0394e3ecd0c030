/* The slabs that all lanes share. Slots leave in runs, in address order, and come back in batches.
 * Hold a lane's lock. */
#pragma once

#include "runtime/heap/block.h"

/* Up to 64 slots from `first`: a bit for each that has not been handed on. */
struct run {
    struct block first;
    uint64_t slots;
};

/* An empty run if there is no memory. */
struct run slab_take_run(size_t size_class);

void slab_give_back(const struct block *blocks, size_t count);

/* Whether so many slabs stand empty that slab_trim is due. */
bool slab_wants_trim(void);

/* Unmaps empty slabs: all, or all but a reserve. Hold the world. */
void slab_trim(bool all);
