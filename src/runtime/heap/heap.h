/* The process heap. Thread-safe; nothing here changes errno. Call secret_choose first, and hold
 * no lock: what these functions find, they report. */
#pragma once

#include "runtime/heap/allocate.h"
#include "runtime/heap/refuse.h"
#include "runtime/heap/release.h"
#include "runtime/heap/resize.h"
#include "runtime/heap/slot.h"
#include "runtime/heap/trim.h"

/* Starts fetching what heap_release will need, so that taking the stack hides the wait. Returns a
 * bound on the block's size. */
INLINE size_t heap_expect_release(const void *pointer)
{
    struct block block = block_at((uintptr_t)pointer);
    if (block.span == NULL)
        return 0;
    slot_prefetch(block, (uintptr_t)pointer);
    return block.span->slot_size;
}
