/* What every free does besides freeing: the quarantine and the walk. Hold the lane's lock. */
#pragma once

#include "runtime/heap/walk.h"

/* Takes a slab's block that is sealed as freed, and walks a link. Returns a suspect, or 0. */
INLINE uintptr_t chores_quarantine(struct lane *lane, struct queue *queue, struct spot spot,
                                   size_t slot_size)
{
    lane->recent_bytes += slot_size;
    if (LIKELY(queue_push(lane, queue, spot)))
        return walk_a_link(lane, queue);
    return queue_start_afresh(lane, queue, spot);
}

INLINE bool chores_are_due(const struct lane *lane)
{
    return lane->recent_bytes >= lane->chores_after;
}

/* For when they are due, or there is a suspect. Leaves the lane, and may then report. */
void chores_do(struct lane *lane, uintptr_t suspect, const char *call);

/* The part of that which is safe for a nested call. It stays in the lane. */
void chores_count(struct lane *lane);
