/* What every free does besides freeing: the quarantine and the walk. Hold the thread heap's lock.
 */
#pragma once

#include "runtime/heap/walk.h"

/* Takes a slab's block that is sealed as freed, and walks a link. Returns a suspect, or 0. */
INLINE uintptr_t maintenance_quarantine(struct thread_heap *heap, struct queue *queue,
                                        struct spot spot, size_t slot_size)
{
    heap->recent_bytes += slot_size;
    if (LIKELY(queue_push(heap, queue, spot)))
        return walk_a_link(heap, queue);
    return queue_start_afresh(heap, queue, spot);
}

INLINE bool maintenance_is_due(const struct thread_heap *heap)
{
    return heap->recent_bytes >= heap->maintenance_after;
}

/* For when they are due, or there is a suspect. Leaves the thread heap, and may then report. */
void maintenance_run(struct thread_heap *heap, uintptr_t suspect, const char *call);

/* The part of that which is safe for a nested call. It stays in the thread heap. */
void maintenance_count(struct thread_heap *heap);
