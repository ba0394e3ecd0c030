/* A lane's free lists and quarantine (struct queue). Hold the lane's lock.
 *
 * Nothing here reports: a function that meets a bad link stops short of it, for the walk to find.
 */
#pragma once

#include "base/options.h"
#include "runtime/heap/lane.h"

/* Reads the link of a block on a list, and makes sure that it leads to a slab or nowhere. */
INLINE bool queue_follow(uintptr_t node, uintptr_t *next, struct block *block)
{
    if (UNLIKELY(!link_read(envelope_link(node), secret_key(node), next)))
        return false;
    *block = block_at(*next);
    if (UNLIKELY(block->span == NULL))
        return *next == 0;
    return LIKELY(block->span->kind == SPAN_SLAB && *next - block->span->base >= BLOCK_PREFIX);
}

/* Removes the head, which is ripe. False if its link is bad. */
INLINE bool queue_pop(struct lane *lane, struct queue *queue)
{
    uintptr_t next = 0;
    struct block block;
    if (UNLIKELY(!queue_follow(queue->head, &next, &block)))
        return false;
    if (UNLIKELY(lane->next_node == queue->head))
        lane->next_node = next;
    queue->head = next;
    queue->first = block;
    queue->ripe--;
    queue->surplus -= queue->surplus > 0;
    if (UNLIKELY(block.span == NULL))
        queue->tail = queue->ripe = queue->surplus = 0;
    return true;
}

/* Appends a block that is sealed as freed. False, with nothing done, if the tail's link is bad. */
INLINE bool queue_push(struct lane *lane, struct queue *queue, uintptr_t data, struct block block)
{
    if (UNLIKELY(queue->tail == 0)) {
        queue->head = data;
        queue->first = block;
    } else {
        uint64_t key = secret_key(queue->tail);
        if (UNLIKELY(!link_ends_list(envelope_link(queue->tail), key)))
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
    lane->leaving[lane->leaving_count] = queue->first;
    if (UNLIKELY(!queue_pop(lane, queue)))
        return false;
    __builtin_prefetch((const void *)envelope_link(queue->head));
    if (UNLIKELY(++lane->leaving_count == LEAVING_BATCH))
        queue_send_leaving(lane);
    return true;
}

/* Counts freed bytes. When they make an epoch, the oldest blocks of the quarantine become ripe. */
void queue_age(struct lane *lane, size_t bytes);

/* Gives everything back to the slabs, the quarantine too. */
void queue_drain(struct lane *lane);

/* Forgets a list that has a bad link. Its blocks are still checked, but never used again. */
void queue_abandon(struct lane *lane, struct queue *queue);
