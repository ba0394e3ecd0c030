/* Each thread allocates through a thread heap, which has its own lock, free lists and counts.
 * Threads share one only when there are more threads than heaps. To hold the locks of all is to
 * "hold the world": nothing in the heap changes meanwhile. */
#pragma once

#include "runtime/heap/slab.h"

enum { EPOCHS_KEPT = 20, EVICTION_BATCH = 32 };

/* The freed blocks of one class, oldest first, chained by checksummed links. The four counts are
 * positions in the stream of all its blocks, and wrap round:
 *
 *     gone | surplus | the rest of the free list | quarantine |
 *          ^ popped  ^ surplus_end               ^ reusable_end ^ pushed
 *
 * A surplus block has found no use for some epochs. `popped` may have overtaken `surplus_end`. */
struct free_list {
    struct slot head;
    uintptr_t tail;
    uint32_t popped, surplus_end, reusable_end, pushed;
    struct run run; /* for when none is reusable */
};

/* How things stood at the end of an epoch. */
struct epoch {
    size_t freed_bytes;
    uint32_t pushed[CLASS_COUNT];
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
    size_t freed_bytes;                     /* in all, up to the last maintenance */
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

    _Alignas(CACHE_LINE) struct free_list lists[CLASS_COUNT];

    /* The quarantine holds the blocks of the epochs from `oldest_epoch` on. */
    size_t epoch, oldest_epoch, epoch_start, held_bytes;
    struct epoch epochs[EPOCHS_KEPT]; /* a ring */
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
