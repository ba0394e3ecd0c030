/* A thread heap's free lists and quarantine (struct queue). Hold the thread heap's lock.
 *
 * Nothing here reports: a function that meets a bad link stops short of it, for the walk to find.
 */
#pragma once

#include "base/options.h"
#include "runtime/heap/thread_heap.h"

_Static_assert((int)LINK_TARGET_BITS >= ARCH_ADDRESS_BITS, "a link can lead to any block");

/* Reads the link of a block on a list, and makes sure that it leads to a slab or nowhere. */
INLINE bool queue_follow(uintptr_t node, struct spot *next)
{
    *next = (struct spot){0};
    if (UNLIKELY(!link_read(envelope_link(node), secret_key(node), &next->data)))
        return false;
    if (UNLIKELY(next->data == 0))
        return true;
    struct block block = block_at(envelope_link(next->data));
    if (UNLIKELY(block.span == NULL || block.span->kind != SPAN_SLAB))
        return false;
    next->record = block_record(block);
    return true;
}

/* The same, for the address alone. A granule that holds one block needs no look at the map. */
INLINE bool queue_peek(uintptr_t node, uintptr_t *next)
{
    struct spot spot;
    return link_read(envelope_link(node), secret_key(node), next) &&
           ((envelope_link(*next) ^ node) < GRANULE || queue_follow(node, &spot));
}

/* Removes the head, which is reusable. False if its link is bad. */
INLINE bool queue_pop(struct thread_heap *heap, struct queue *queue)
{
    struct spot next;
    if (UNLIKELY(!queue_follow(queue->head.data, &next)))
        return false;
    if (UNLIKELY(heap->next_node == queue->head.data))
        heap->next_node = next.data;
    queue->head = next;
    queue->reusable--;
    queue->surplus -= queue->surplus > 0;
    if (UNLIKELY(next.data == 0))
        queue->tail = queue->reusable = queue->surplus = 0;
    return true;
}

/* Appends a block that is sealed as freed. False, with nothing done, if the tail's link is bad. */
INLINE bool queue_push(struct thread_heap *heap, struct queue *queue, struct spot spot)
{
    if (UNLIKELY(queue->tail == 0)) {
        queue->head = spot;
    } else {
        uint64_t key = secret_key(queue->tail);
        if (UNLIKELY(!link_ends_list(envelope_link(queue->tail), key)))
            return false;
        link_write(envelope_link(queue->tail), spot.data, key);
    }
    queue->tail = spot.data;
    if (UNLIKELY(options.quarantine == 0))
        queue->reusable++;
    else
        queue->ageing[heap->age]++;
    return true;
}

void queue_send_leaving(struct thread_heap *heap);

/* Sends the head, which is reusable, back to the slabs. False if its link is bad. */
INLINE bool queue_shed(struct thread_heap *heap, struct queue *queue)
{
    heap->leaving[heap->leaving_count] = queue->head.data;
    if (UNLIKELY(!queue_pop(heap, queue)))
        return false;
    __builtin_prefetch((const void *)envelope_link(queue->head.data));
    if (UNLIKELY(++heap->leaving_count == LEAVING_BATCH))
        queue_send_leaving(heap);
    return true;
}

/* Counts freed bytes. When they make an epoch, the oldest blocks of the quarantine become reusable.
 */
void queue_age(struct thread_heap *heap, size_t bytes);

/* Gives everything back to the slabs, the quarantine too. */
void queue_drain(struct thread_heap *heap);

/* Forgets a list that has a bad link. Its blocks are still checked, but never used again. */
void queue_abandon(struct thread_heap *heap, struct queue *queue);

/* For a block that queue_push refused: it starts a new list. Returns the old one's tail. */
uintptr_t queue_start_afresh(struct thread_heap *heap, struct queue *queue, struct spot spot);
