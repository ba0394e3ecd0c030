#include "heap/allocate.h"

#include "heap/fenced.h"
#include "heap/heap.h"
#include "heap/lookup.h"
#include "heap/queue.h"
#include "heap/shadow.h"
#include "heap/totals.h"
#include "heap/walk.h"
#include "report/report.h"

COLD void release_refuse(uintptr_t pointer, struct call call)
{
    struct finding finding = {
        .kind = KIND_INVALID_FREE,
        .evidence = EVIDENCE_RELEASE,
        .call = call.name,
        .access.address = pointer,
    };
    enum poison poison = lookup_poisoned_pointer(pointer, &finding.block);
    if (poison != POISON_NONE) {
        finding.evidence = EVIDENCE_POISONED_POINTER;
        finding.kind = poison == POISON_FREED ? KIND_USE_AFTER_FREE : KIND_INVALID_FREE;
    } else if (lookup_block(pointer, &finding.block) && finding.block.address == pointer) {
        finding.kind = KIND_DOUBLE_FREE;
    }
    /* Earlier damage may be what spoiled this pointer, and is then the better report. */
    walk_everything(call.name, NULL);
    report_finding(&finding);
}

/* Of two threads that free a block at once, only one may win. */
INLINE bool claim(struct block block, enum state state)
{
    _Atomic uint8_t *current = &block_record(block)->state;
    uint8_t live = STATE_LIVE;
    if (!__libc_single_threaded)
        return atomic_compare_exchange_strong(current, &live, (uint8_t)state);
    atomic_store_explicit(current, (uint8_t)state, memory_order_relaxed);
    return true;
}

/* Returns a suspect for the walk, or 0. */
INLINE uintptr_t quarantine(struct lane *lane, struct block block, struct envelope envelope)
{
    struct queue *queue = &lane->queues[block.span->size_class];
    envelope_seal_freed(envelope, block_record(block)->number);
    lane->epoch_bytes += block.span->slot_size;
    uintptr_t tail = queue->tail;
    if (LIKELY(queue_push(lane, queue, envelope.data)))
        return 0;
    queue_abandon(lane, queue);
    queue_push(lane, queue, envelope.data);
    return tail;
}

enum outcome { RELEASED, NOT_LIVE, DAMAGED };

INLINE enum outcome release_block(struct lane *lane, uintptr_t pointer, stack_id stack,
                                  enum state state, uintptr_t *suspect)
{
    struct block block = block_at(pointer);
    if (UNLIKELY(block.span == NULL || block_state(block) != STATE_LIVE))
        return NOT_LIVE;
    struct span *span = block.span;
    bool plain = span->kind == SPAN_SLAB && !(block_flags(block) & (FLAG_ALIGNMENT | FLAG_SET_ASIDE));
    struct envelope envelope = LIKELY(plain) ? slot_envelope(block_slot_start(block) + BLOCK_PREFIX,
                                                             block_record(block)->size, span->slot_size)
                                             : block_envelope(block);
    if (UNLIKELY(envelope.data != pointer))
        return NOT_LIVE;
    if (UNLIKELY(!(plain ? envelope_intact(envelope) : block_intact(block))))
        return DAMAGED;
    if (UNLIKELY(!claim(block, state)))
        return NOT_LIVE;

    block_record(block)->free_stack = stack;
    totals_count_free(lane, block, envelope.size);
    if (span->shadow != NULL)
        shadow_clear(span, (struct range){pointer, pointer + envelope.size});
    if (UNLIKELY(span->kind != SPAN_SLAB))
        fenced_put(block);
    else if (LIKELY(plain || !(block_flags(block) & FLAG_SET_ASIDE)))
        *suspect = quarantine(lane, block, envelope);
    return RELEASED;
}

void release(uintptr_t pointer, struct call call, enum state state)
{
    uintptr_t suspect = 0;
    struct lane *lane = lane_enter(call.nested);
    enum outcome outcome = RELEASED;
    while (UNLIKELY((outcome = release_block(lane, pointer, call.stack, state, &suspect)) == DAMAGED)) {
        lane_leave(lane);
        walk_examine(pointer, call.name);
        lane = lane_enter(call.nested);
    }
    if (UNLIKELY(outcome == NOT_LIVE)) {
        lane_leave(lane);
        release_refuse(pointer, call);
        return;
    }
    if (UNLIKELY(queue_epoch_is_over(lane)))
        queue_next_epoch(lane);
    if (LIKELY(suspect == 0 && !call.nested))
        suspect = walk_on(lane);
    lane_leave(lane);
    if (UNLIKELY(call.nested))
        return;

    if (UNLIKELY(suspect != 0))
        walk_examine(suspect, call.name);
    if (UNLIKELY(walk_wants_everything()))
        walk_everything(call.name, NULL);
    if (UNLIKELY(slab_wants_trim() || fenced_wants_trim()))
        heap_trim(false);
}

void heap_release(void *pointer, struct call call)
{
    release((uintptr_t)pointer, call, STATE_FREED);
}

void heap_trim(bool all)
{
    world_take();
    for (size_t i = 0; lane_number(i) != NULL; i++) {
        lane_number(i)->next_block = (struct block){0};
        if (all)
            queue_drain(lane_number(i));
    }
    slab_trim(all);
    fenced_trim(all);
    world_release();
}
