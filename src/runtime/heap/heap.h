/* The process heap. Thread-safe; nothing here changes errno. Call secret_choose first, and hold
 * no lock: what these functions find, they report. */
#pragma once

#include "runtime/heap/request.h"
#include "runtime/heap/slot.h"

/* NULL if the memory cannot be had, even after giving up the quarantine. */
void *heap_allocate(const struct request *request);

/* NULL, with the block left alone, if the memory cannot be had or the pointer is bad. */
void *heap_resize(void *pointer, const struct request *request);

void heap_release(void *pointer, const struct call *call);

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

/* Unmaps what is due, or all that holds no live block, the quarantine included. */
void heap_trim(bool all);
