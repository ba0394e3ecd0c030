/* A thread heap's free lists and quarantine. Hold the thread heap's lock.
 *
 * Nothing here reports: a function stops short of a bad link, and leaves it for the walk. */
#pragma once

#include "base/options.h"
#include "runtime/heap/thread_heap.h"

_Static_assert((int)LINK_TARGET_BITS >= ARCH_ADDRESS_BITS, "a link can lead to any block");

INLINE bool free_list_has_reusable(const struct free_list *list)
{
    return list->popped != list->reusable_end;
}

INLINE bool free_list_has_surplus(const struct free_list *list)
{
    return (int32_t)(list->surplus_end - list->popped) > 0;
}

/* Reads the link of a block on a list, and makes sure that it leads to a slab or nowhere. */
INLINE bool free_list_follow(uintptr_t node, struct slot *next)
{
    *next = (struct slot){0};
    if (UNLIKELY(!link_read(chunk_link(node), secret_key(node), &next->data)))
        return false;
    if (UNLIKELY(next->data == 0))
        return true;
    struct block block = block_at(chunk_link(next->data));
    if (UNLIKELY(block.span == NULL || block.span->kind != SPAN_SLAB))
        return false;
    next->record = block_record(block);
    return true;
}

/* The same, for the address alone. A granule that holds one block needs no look at the map. */
INLINE bool free_list_peek(uintptr_t node, uintptr_t *next)
{
    struct slot slot;
    return link_read(chunk_link(node), secret_key(node), next) &&
           ((chunk_link(*next) ^ node) < GRANULE || free_list_follow(node, &slot));
}

/* Removes the head, which is reusable. False if its link is bad. */
INLINE bool free_list_pop(struct thread_heap *heap, struct free_list *list)
{
    struct slot next;
    if (UNLIKELY(!free_list_follow(list->head.data, &next)))
        return false;
    if (UNLIKELY(heap->next_node == list->head.data))
        heap->next_node = next.data;
    list->head = next;
    list->popped++;
    if (UNLIKELY(next.data == 0)) {
        list->tail = 0;
        list->popped = list->reusable_end = list->pushed;
    }
    return true;
}

/* Appends a block that is poisoned. False, with nothing done, if the tail's link is bad. */
INLINE bool free_list_push(struct free_list *list, struct slot slot)
{
    if (UNLIKELY(list->tail == 0)) {
        list->head = slot;
    } else {
        uint64_t key = secret_key(list->tail);
        if (UNLIKELY(!link_ends_list(chunk_link(list->tail), key)))
            return false;
        link_write(chunk_link(list->tail), slot.data, key);
    }
    list->tail = slot.data;
    list->pushed++;
    if (UNLIKELY(options.quarantine == 0))
        list->reusable_end = list->pushed;
    return true;
}

void free_list_flush(struct thread_heap *heap);

/* Sends the head, which is reusable, back to the slabs. False if its link is bad. */
INLINE bool free_list_evict(struct thread_heap *heap, struct free_list *list)
{
    heap->evicted[heap->evicted_count] = list->head.data;
    if (UNLIKELY(!free_list_pop(heap, list)))
        return false;
    __builtin_prefetch((const void *)chunk_link(list->head.data));
    if (UNLIKELY(++heap->evicted_count == EVICTION_BATCH))
        free_list_flush(heap);
    return true;
}

/* At the end of an epoch, the oldest blocks of the quarantine become reusable. */
void free_list_age(struct thread_heap *heap);

/* Gives everything back to the slabs, the quarantine too. */
void free_list_drain(struct thread_heap *heap);

/* Forgets a list that has a bad link. Its blocks are still checked, but never used again. */
void free_list_abandon(struct thread_heap *heap, struct free_list *list);

/* For a block that free_list_push refused: it starts a new list. Returns the old one's tail. */
uintptr_t free_list_restart(struct thread_heap *heap, struct free_list *list, struct slot slot);
