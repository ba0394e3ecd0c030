/* Each thread allocates through a thread heap, which has its own lock, free lists and counts.
 * Threads share one only when there are more threads than heaps. To hold the locks of all is to
 * "hold the world": nothing in the heap changes meanwhile. */
#pragma once

#include "runtime/heap/slab.h"

enum { AGES = 5, EVICTION_BATCH = 32 };

/* The freed blocks of one class, oldest first, chained by checksummed links. The first `reusable`
 * are the free list; the rest are the quarantine, counted by the epoch in which they were freed. */
struct free_list {
    struct slot head;
    uintptr_t tail;
    uint32_t reusable;
    uint32_t surplus; /* of those, how many have found no use for a whole epoch */
    uint32_t quarantined[AGES];
    struct run run; /* for when none is reusable */
};

struct totals {
    size_t allocations, frees, fenced;
    ptrdiff_t bytes;   /* in a thread heap, the change since it last merged them */
    ptrdiff_t highest; /* that `bytes` has been since then */
    ptrdiff_t peak_bytes;
};

struct thread_heap {
    _Alignas(64) struct lock lock;
    uint32_t threads;
    uint32_t age; /* the index into `quarantined` for this epoch */
    size_t epochs;
    size_t epoch_bytes;                     /* freed in this epoch, up to the last maintenance */
    size_t recent_bytes, maintenance_after; /* freed since then, and when the next is due */
    struct totals totals;

    /* Where the walk stopped. */
    struct block next_block;
    uintptr_t next_node;
    size_t walked_class;
    ptrdiff_t walk_credit;

    /* Surplus blocks on their way back to the slabs. */
    size_t evicted_count;
    uintptr_t evicted[EVICTION_BATCH];

    struct free_list lists[CLASS_COUNT];
};

extern HIDDEN THREAD_LOCAL struct thread_heap *own_heap;
extern HIDDEN THREAD_LOCAL unsigned world_depth;

/* The thread heap stays usable, as libc frees after the last of a thread's destructors. */
void thread_heap_end_thread(void);

/* Finds the thread heap for a call, and takes its lock. */
struct thread_heap *thread_heap_enter(bool nested);

INLINE void thread_heap_leave(struct thread_heap *heap)
{
    if (LIKELY(world_depth == 0))
        lock_release(&heap->lock);
}

/* These nest. Do not hold a thread heap's lock. */
void world_acquire(void);
void world_release(void);

/* The thread heaps that have been used, from 0; NULL after the last. Hold the world. */
struct thread_heap *thread_heap_at(size_t index);
