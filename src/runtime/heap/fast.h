/* Allocating and freeing a plain block where all goes well, which is nearly every call. These
 * return failure, with nothing changed, at anything that needs care: allocate.c and release.c then
 * start afresh. The thread must have a thread heap, and the call must not be nested. Hold no lock.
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
INLINE bool fast_fit_for_reuse(struct spot spot, size_t slot_size)
{
    struct record record = *spot.record;
    return LIKELY(
        record.state >= STATE_FREED && record_is_plain(record) &&
        envelope_intact_freed(slot_envelope(spot.data, record.size, slot_size), record.number));
}

INLINE bool fast_next_slot(struct thread_heap *heap, struct queue *queue, size_t slot_size,
                           struct spot *spot, bool rebuilt)
{
    if (LIKELY(queue->reusable > 0)) {
        *spot = queue->head;
        if (UNLIKELY(!fast_fit_for_reuse(*spot, slot_size) || !queue_pop(heap, queue)))
            return false;
        slot_prefetch(queue->head.data, queue->head.record, slot_size, rebuilt);
        return true;
    }
    if (UNLIKELY(queue->run.slots == 0))
        return false;
    *spot = run_first(&queue->run, slot_size);
    if (record_read(spot->record).state != STATE_UNUSED && !fast_fit_for_reuse(*spot, slot_size))
        return false;
    queue->run.slots &= queue->run.slots - 1;
    if (LIKELY(queue->run.slots != 0)) {
        struct spot next = run_first(&queue->run, slot_size);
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
    struct queue *queue = &heap->queues[size_class];
    PIN(queue);
    struct spot spot = {0};
    lock_acquire(&heap->lock);
    if (UNLIKELY(!fast_next_slot(heap, queue, slot_size, &spot, rebuilt))) {
        lock_release(&heap->lock);
        return NULL;
    }
    PIN(spot.data);
    fast_fill(spot.data, allocation, rebuilt);
    envelope_seal(slot_envelope(spot.data, size, slot_size));
    record_publish(spot.record, allocation_record(allocation, 0));
    totals_count_allocation(heap, allocation->request->number, size);
    lock_release(&heap->lock);
    return (void *)spot.data;
}

/* `block` is the slot of a slab that holds `pointer`. */
INLINE bool fast_free(struct block block, size_t slot_size, uintptr_t pointer,
                      const struct call *call, enum state state, bool rebuilt)
{
    struct thread_heap *heap = own_heap;
    struct queue *queue = &heap->queues[block.span->size_class];
    PIN(queue);
    struct spot spot = {pointer, block_record(block)};
    struct record record = record_read(spot.record);
    if (UNLIKELY(!record_is_live_and_plain(record, call->family)) ||
        UNLIKELY(pointer != slot_data(block)))
        return false;
    struct envelope envelope = slot_envelope(pointer, record.size, slot_size);
    lock_acquire(&heap->lock);
    if (UNLIKELY(!envelope_intact(envelope) || !record_claim(spot.record, state, call->stack))) {
        lock_release(&heap->lock);
        return false;
    }
    envelope_seal_freed(envelope, record.number);
    totals_count_free(heap, record.number, envelope.size);
    if (rebuilt)
        shadow_forbid((struct range){pointer, pointer + envelope.size});
    uintptr_t suspect = maintenance_quarantine(heap, queue, spot, slot_size);
    if (UNLIKELY(suspect != 0 || maintenance_is_due(heap)))
        maintenance_run(heap, suspect, call->name);
    else
        lock_release(&heap->lock);
    return true;
}
