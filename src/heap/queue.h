/* A lane's free lists and quarantine (struct queue). Hold the lane's lock.
 *
 * Nothing here reports: a function that meets a bad link stops short of it, for the walk to find. */
#pragma once

#include "base/options.h"
#include "heap/lane.h"

/* Reads the link of a block on a list, and makes sure that it leads to a slab or nowhere. */
INLINE bool queue_follow(uintptr_t node, uintptr_t *next)
{
    if (UNLIKELY(!link_read(envelope_link(node), secret_key(node), next)))
        return false;
    if (*next == 0)
        return true;
    const struct span *span = span_at(*next);
    return span != NULL && span->kind == SPAN_SLAB && *next >= span->base + BLOCK_PREFIX;
}

/* Removes the head, whose link has been verified to be `next`. */
INLINE void queue_pop(struct lane *lane, struct queue *queue, uintptr_t next)
{
    if (lane->next_node == queue->head)
        lane->next_node = next;
    queue->head = next;
    queue->ripe--;
    if (next == 0)
        queue->tail = 0;
}

/* Appends a block that is sealed as freed. False, with nothing done, if the tail's link is bad. */
INLINE bool queue_push(struct lane *lane, struct queue *queue, uintptr_t data)
{
    if (queue->tail == 0) {
        queue->head = data;
    } else {
        uint64_t key = secret_key(queue->tail);
        uintptr_t next = 0;
        if (UNLIKELY(!link_read(envelope_link(queue->tail), key, &next) || next != 0))
            return false;
        link_write(envelope_link(queue->tail), data, key);
    }
    queue->tail = data;
    if (UNLIKELY(options.quarantine == 0))
        queue->ripe++;
    else
        queue->ageing[lane->age]++;
    return true;
}

INLINE bool queue_epoch_is_over(const struct lane *lane)
{
    enum { SHORTEST_EPOCH = 1024, EPOCH_WITHOUT_QUARANTINE = 1 << 20 };
    size_t bytes = max_size(options.quarantine / (AGES - 1), SHORTEST_EPOCH);
    return lane->epoch_bytes >= (options.quarantine != 0 ? bytes : EPOCH_WITHOUT_QUARANTINE);
}

/* The oldest blocks of the quarantine become ripe. Those that were ripe for a whole epoch and
 * found no use go back to the slabs. */
void queue_next_epoch(struct lane *lane);

/* Gives everything back to the slabs, the quarantine too. */
void queue_drain(struct lane *lane);

/* Forgets a list that has a bad link. Its blocks are still checked, but never used again. */
void queue_abandon(struct lane *lane, struct queue *queue);
