/* Allocating and freeing a regular block (slot.h) where all goes well, which is nearly every call.
 * These return failure, with nothing changed, at anything that needs care: allocate.c and free.c
 * then start afresh. The thread must have a thread heap, and the call must not be nested. Hold no
 * lock.
 *
 * `rebuilt` is shadow_active(). With it constant and the size known to be small, most of the code
 * falls away. */
#pragma once

#include "runtime/heap/maintenance.h"
#include "runtime/heap/slot.h"
#include "runtime/heap/totals.h"
#include "runtime/heap/walk.h"
#include "runtime/shadow/blocks.h"

/* A freed block's guards and poison get their last check here. */
INLINE bool fast_is_reusable(struct slot slot, size_t slot_size)
{
    struct record record = *slot.record;
    return LIKELY(record.state >= STATE_FREED && record_is_regular(record) &&
                  chunk_intact_freed(slot_chunk(slot.data, record.size, slot_size), record.number));
}

INLINE bool fast_next_slot(struct thread_heap *heap, struct free_list *list, size_t slot_size,
                           struct slot *slot, bool rebuilt)
{
    if (LIKELY(free_list_has_reusable(list))) {
        *slot = list->head;
        if (UNLIKELY(!fast_is_reusable(*slot, slot_size) || !free_list_pop(heap, list)))
            return false;
        slot_prefetch(list->head.data, list->head.record, slot_size, rebuilt);
        return true;
    }
    if (UNLIKELY(list->run.slots == 0))
        return false;
    *slot = run_first(&list->run, slot_size);
    if (record_read(slot->record).state != STATE_UNUSED && !fast_is_reusable(*slot, slot_size))
        return false;
    list->run.slots &= list->run.slots - 1;
    if (LIKELY(list->run.slots != 0)) {
        struct slot next = run_first(&list->run, slot_size);
        slot_prefetch(next.data, next.record, slot_size, rebuilt);
    }
    return true;
}

/* The fill may spill into the rear canary's place, so it comes before the guards. */
INLINE void fast_fill(uintptr_t data, const struct allocation *allocation, bool rebuilt)
{
    const struct request *request = allocation->request;
    size_t skipped = align_down(allocation->inherited, PATTERN_PAIR);
    pattern_fill_pairs(data + skipped, request->size - skipped,
                       request->zeroed ? 0 : poison_word(POISON_FRESH, allocation->fill_number));
    if (rebuilt)
        shadow_block_allocated((struct range){data, data + request->size},
                               data + (request->zeroed ? request->size : allocation->inherited));
}

INLINE void *fast_allocate(const struct allocation *allocation, bool rebuilt)
{
    struct thread_heap *heap = own_heap;
    size_t size = allocation->request->size;
    size_t size_class = class_for(slot_bytes(BLOCK_PREFIX, size, rebuilt));
    size_t slot_size = class_slot_size(size_class);
    struct free_list *list = &heap->lists[size_class];
    PIN(list);
    struct slot slot = {0};
    lock_acquire(&heap->lock);
    if (UNLIKELY(!fast_next_slot(heap, list, slot_size, &slot, rebuilt))) {
        lock_release(&heap->lock);
        return NULL;
    }
    PIN(slot.data);
    fast_fill(slot.data, allocation, rebuilt);
    chunk_write_guards(slot_chunk(slot.data, size, slot_size));
    record_publish(slot.record, allocation_record(allocation, 0));
    totals_count_allocation(heap, allocation->request->number, size);
    lock_release(&heap->lock);
    return (void *)slot.data;
}

/* `block` is the slot of a slab that holds `pointer`. */
INLINE bool fast_free(struct block block, size_t slot_size, uintptr_t pointer,
                      const struct call *call, enum state state, bool rebuilt)
{
    struct thread_heap *heap = own_heap;
    struct free_list *list = &heap->lists[block.span->size_class];
    PIN(list);
    struct slot slot = {pointer, block_record(block)};
    struct record record = record_read(slot.record);
    if (UNLIKELY(!record_is_live_and_regular(record, call->family)) ||
        UNLIKELY(pointer != slot_data(block)))
        return false;
    struct chunk chunk = slot_chunk(pointer, record.size, slot_size);
    lock_acquire(&heap->lock);
    if (UNLIKELY(!chunk_intact(chunk) || !record_mark_freed(slot.record, state, call->stack))) {
        lock_release(&heap->lock);
        return false;
    }
    chunk_poison(chunk, record.number);
    totals_count_free(heap, record.number, chunk.size);
    if (rebuilt)
        shadow_forbid((struct range){pointer, pointer + chunk.size});
    uintptr_t suspect = quarantine_and_walk(heap, list, slot, slot_size);
    if (UNLIKELY(suspect != 0 || maintenance_is_due(heap)))
        maintenance_run(heap, suspect, call->name);
    else
        lock_release(&heap->lock);
    return true;
}
