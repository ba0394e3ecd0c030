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
    queue->surplus -= queue->surplus > 0;
    if (UNLIKELY(next == 0))
        queue->tail = queue->ripe = queue->surplus = 0;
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

void queue_send_leaving(struct lane *lane);

/* Sends the head, which is ripe, back to the slabs. False if its link is bad. */
INLINE bool queue_shed(struct lane *lane, struct queue *queue)
{
    uintptr_t next = 0;
    if (UNLIKELY(!queue_follow(queue->head, &next)))
        return false;
    lane->leaving[lane->leaving_count++] = block_at(queue->head);
    queue_pop(lane, queue, next);
    __builtin_prefetch((const void *)envelope_link(next));
    if (UNLIKELY(lane->leaving_count == LEAVING_BATCH))
        queue_send_leaving(lane);
    return true;
}

/* Counts freed bytes. When they make an epoch, the oldest blocks of the quarantine become ripe. */
void queue_age(struct lane *lane, size_t bytes);

/* Gives everything back to the slabs, the quarantine too. */
void queue_drain(struct lane *lane);

/* Forgets a list that has a bad link. Its blocks are still checked, but never used again. */
void queue_abandon(struct lane *lane, struct queue *queue);
