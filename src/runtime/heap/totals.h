/* Counts of calls and bytes. Each thread heap keeps its own, so that threads share no cache line.
 */
#pragma once

#include "runtime/heap/thread_heap.h"

/* A thread heap merges its bytes into the total when they stray this far, which bounds the error of
 * the peak. */
enum { TOTALS_SLACK = 64 * 1024 };

/* Merges them if they have. Hold the thread heap's lock for these three. */
void totals_merge_if_due(struct totals *totals);

/* heapguard's own blocks, which have the number 0, are not counted. */
INLINE void totals_count_allocation(struct thread_heap *heap, uint32_t number, size_t size)
{
    struct totals *totals = &heap->totals;
    if (UNLIKELY(number == 0))
        return;
    totals->allocations++;
    totals->bytes += (ptrdiff_t)size;
    if (totals->bytes > totals->highest) {
        totals->highest = totals->bytes;
        if (UNLIKELY(totals->bytes > TOTALS_SLACK))
            totals_merge_if_due(totals);
    }
}

/* totals_merge_if_due is to follow before long. */
INLINE void totals_count_free(struct thread_heap *heap, uint32_t number, size_t size)
{
    if (UNLIKELY(number == 0))
        return;
    heap->totals.frees++;
    heap->totals.bytes -= (ptrdiff_t)size;
}

/* For the whole process. Takes the world. */
struct totals totals_read(void);

/* What the live blocks' guards and padding take. Takes the world, and visits every block. */
size_t totals_guard_bytes(void);

struct usage {
    size_t live;   /* what the program asked for, and has not freed */
    size_t system; /* all that is mapped for blocks, with their guards and the quarantine */
};
struct usage totals_usage(void);
