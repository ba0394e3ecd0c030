/* Counts of calls and bytes. Each lane keeps its own, so that threads share no line of memory. */
#pragma once

#include "heap/lane.h"

/* What lanes have handed in of their live bytes. */
extern HIDDEN _Atomic ptrdiff_t totals_shared_bytes;

/* A lane hands in its bytes when they stray this far, which bounds the error of the peak. */
enum { TOTALS_SLACK = 64 * 1024 };

INLINE void totals_add_bytes(struct totals *totals, ptrdiff_t bytes)
{
    totals->bytes += bytes;
    if (UNLIKELY(totals->bytes > TOTALS_SLACK || totals->bytes < -TOTALS_SLACK)) {
        totals_shared_bytes += totals->bytes;
        totals->bytes = 0;
    }
}

/* Hold the lane's lock for these two. heapguard's own blocks are not counted. */
INLINE void totals_count_allocation(struct lane *lane, struct block block, size_t size)
{
    struct totals *totals = &lane->totals;
    if (UNLIKELY(block_record(block)->number == 0))
        return;
    totals->allocations++;
    totals_add_bytes(totals, (ptrdiff_t)size);
    ptrdiff_t live = atomic_load_explicit(&totals_shared_bytes, memory_order_relaxed) + totals->bytes;
    totals->peak_bytes = live > totals->peak_bytes ? live : totals->peak_bytes;
}

INLINE void totals_count_free(struct lane *lane, struct block block, size_t size)
{
    if (UNLIKELY(block_record(block)->number == 0))
        return;
    lane->totals.frees++;
    totals_add_bytes(&lane->totals, -(ptrdiff_t)size);
}

/* For the whole process. Takes the world. */
struct totals totals_read(void);

/* What the live blocks' guards and padding take. Takes the world, and visits every block. */
size_t totals_guard_bytes(void);
