/* The slabs that all thread heaps share. Slots leave in runs, in address order, and come back in
 * batches. Hold a thread heap's lock. */
#pragma once

#include "runtime/heap/block.h"

/* A slab's block, by the two addresses that every call needs. */
struct slot {
    uintptr_t data;
    struct record *record;
};

/* Up to 64 slots from `start`: a bit for each that has not been handed on. */
struct run {
    struct slot start;
    uint64_t slots;
};

INLINE struct slot run_first(const struct run *run, size_t slot_size)
{
    size_t index = (unsigned)__builtin_ctzll(run->slots);
    return (struct slot){run->start.data + index * slot_size, run->start.record + index};
}

/* An empty run if there is no memory. */
struct run slab_allocate_run(size_t size_class);

/* Takes slots, each by any address in it. */
void slab_free_batch(const uintptr_t *addresses, size_t count);

/* Whether so many slabs stand empty that slab_trim is due. */
bool slab_wants_trim(void);

/* Unmaps empty slabs: all, or all but a reserve. Hold the world. */
void slab_trim(bool all);
