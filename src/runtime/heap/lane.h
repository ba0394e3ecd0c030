/* A lane is a thread's own way into the heap, with its own lock, lists and counts. Threads share
 * one only when there are more of them than lanes. To hold every lane's lock is to "hold the
 * world": nothing in the heap changes meanwhile. */
#pragma once

#include "runtime/heap/slab.h"

enum { AGES = 5, LEAVING_BATCH = 32 };

/* The freed blocks of one class, oldest first, chained by checksummed links. The first `ripe` are
 * the free list; the rest are the quarantine, counted by the epoch in which they were freed. */
struct queue {
    struct spot head;
    uintptr_t tail;
    uint32_t ripe;
    uint32_t surplus; /* of those, how many have found no use for a whole epoch */
    uint32_t ageing[AGES];
    struct run run; /* for when none is ripe */
};

struct totals {
    size_t allocations, frees, fenced;
    ptrdiff_t bytes;   /* in a lane, the change since it last handed them in */
    ptrdiff_t highest; /* that `bytes` has been since then */
    ptrdiff_t peak_bytes;
};

struct lane {
    _Alignas(64) struct lock lock;
    uint32_t threads;
    uint32_t age; /* the index into `ageing` for this epoch */
    size_t epochs;
    size_t epoch_bytes;                /* freed in this epoch, up to the last chores */
    size_t recent_bytes, chores_after; /* freed since then, and when they are due again */
    struct totals totals;

    /* Where the walk stopped. */
    struct block next_block;
    uintptr_t next_node;
    size_t walked_class;
    ptrdiff_t walk_credit;

    /* Surplus blocks on their way back to the slabs. */
    size_t leaving_count;
    uintptr_t leaving[LEAVING_BATCH];

    struct queue queues[CLASS_COUNT];
};

extern HIDDEN THREAD_LOCAL struct lane *own_lane;
extern HIDDEN THREAD_LOCAL unsigned world_depth;

/* The lane stays usable, as libc frees after the last of a thread's destructors. */
void lane_end_thread(void);

/* Finds the lane for a call, and takes its lock. */
struct lane *lane_enter(bool nested);

INLINE void lane_leave(struct lane *lane)
{
    if (LIKELY(world_depth == 0))
        lock_release(&lane->lock);
}

/* These nest. Do not hold a lane's lock. */
void world_take(void);
void world_release(void);

/* The lanes that have been used, from 0; NULL after the last. Hold the world. */
struct lane *lane_number(size_t index);
