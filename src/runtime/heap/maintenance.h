/* What every free does besides freeing: the quarantine and the walk. Hold the heap's lock. */
#pragma once

#include "runtime/heap/walk.h"

/* Takes a slab's block that is poisoned, and walks a link. Returns the address of a block whose
 * link looks damaged, a suspect for walk_examine; or 0. */
INLINE uintptr_t quarantine_and_walk(struct thread_heap *heap, struct free_list *list,
                                     struct slot slot, size_t slot_size)
{
    heap->recent_bytes += slot_size;
    if (LIKELY(free_list_push(list, slot)))
        return walk_a_link(heap, list);
    return free_list_restart(heap, list, slot);
}

INLINE bool maintenance_is_due(const struct thread_heap *heap)
{
    return heap->recent_bytes >= heap->maintenance_after;
}

/* For when it is due, or there is a suspect. Leaves the thread heap, and may then report. */
void maintenance_run(struct thread_heap *heap, uintptr_t suspect, const char *call);

/* The part of that which is safe for a nested call. It stays in the thread heap. */
void maintenance_count(struct thread_heap *heap);
