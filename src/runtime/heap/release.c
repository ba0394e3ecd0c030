#include "runtime/heap/release.h"

#include "runtime/heap/fenced.h"
#include "runtime/heap/queue.h"
#include "runtime/heap/refuse.h"
#include "runtime/heap/shadow.h"
#include "runtime/heap/slot.h"
#include "runtime/heap/totals.h"
#include "runtime/heap/trim.h"
#include "runtime/heap/walk.h"
#include "runtime/shadow/blocks.h"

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

/* From the moment that it is claimed. */
INLINE void retire(struct lane *lane, struct block block, struct range bytes, stack_id stack)
{
    struct record *record = block_record(block);
    record->free_stack = stack;
    totals_count_free(lane, record->number, range_length(bytes));
    if (UNLIKELY(block.span->shadow != NULL))
        shadow_clear(block.span, bytes);
    if (block.span->kind == SPAN_SLAB)
        shadow_forbid(bytes);
    else
        shadow_block_shut(bytes);
}

/* For a slab's block that is sealed as freed. Returns a suspect for the walk, or 0. */
INLINE uintptr_t quarantine(struct lane *lane, struct block block, uintptr_t data)
{
    struct queue *queue = &lane->queues[block.span->size_class];
    lane->recent_bytes += block.span->slot_size;
    if (LIKELY(queue_push(lane, queue, data, block)))
        return walk_a_link(lane, queue);
    uintptr_t damaged = queue->tail;
    queue_abandon(lane, queue);
    queue_push(lane, queue, data, block);
    return damaged;
}

static uintptr_t retire_any(struct lane *lane, struct block block, stack_id stack)
{
    retire(lane, block, block_bytes(block), stack);
    if (block.span->kind != SPAN_SLAB) {
        fenced_put(block);
        return 0;
    }
    if (block_flags(block) & FLAG_SET_ASIDE)
        return 0;
    envelope_seal_freed(block_envelope(block), block_record(block)->number);
    return quarantine(lane, block, block_bytes(block).start);
}

/* What follows a free now and then. Leaves the lane. */
static NOINLINE void do_chores(struct lane *lane, uintptr_t suspect, const struct call *call)
{
    size_t bytes = lane->recent_bytes;
    bool thorough = walk_is_thorough();
    lane->recent_bytes = 0;
    lane->chores_after = thorough ? 0 : WALK_TURN_BYTES;
    totals_settle(&lane->totals);
    queue_age(lane, bytes);
    if (suspect == 0 && !call->nested)
        suspect = walk_blocks(lane, max_size(bytes, BLOCK_PREFIX));
    lane_leave(lane);
    if (call->nested)
        return;
    if (suspect != 0)
        walk_examine(suspect, call->name);
    if (thorough)
        walk_after_free(call->name);
    if (slab_wants_trim() || fenced_wants_trim())
        heap_trim(false);
}

/* For any pointer at all. */
static NOINLINE void release_carefully(uintptr_t pointer, const struct call *call, enum state state)
{
    for (pointer = refuse_or_accept(pointer, call); pointer != 0;) {
        struct lane *lane = lane_enter(call->nested);
        struct block block = block_at(pointer);
        bool live = block.span != NULL && block_state(block) == STATE_LIVE;
        bool damaged = live && !block_intact(block);
        if (live && !damaged && claim(block, state)) {
            do_chores(lane, retire_any(lane, block, call->stack), call);
            return;
        }
        lane_leave(lane);
        if (damaged)
            walk_examine(pointer, call->name);
        else /* another thread has just freed it */
            pointer = refuse_or_accept(pointer, call);
    }
}

void release_as(uintptr_t pointer, const struct call *call, enum state state)
{
    struct lane *lane = own_lane;
    struct block block = block_at(pointer);
    if (LIKELY(block.span != NULL && block.span->kind == SPAN_SLAB &&
               block_state(block) == STATE_LIVE && block_is_plain(block) &&
               pointer == slot_data(block) && block_record(block)->family == call->family &&
               !call->nested && lane != NULL)) {
        struct slot slot = slot_of(pointer, block_record(block)->size, block.span->slot_size);
        uint32_t number = block_record(block)->number;
        lock_take(&lane->lock);
        if (LIKELY(slot_intact(slot) && claim(block, state))) {
            slot_seal_freed(slot, number);
            retire(lane, block, (struct range){pointer, pointer + slot.size}, call->stack);
            uintptr_t suspect = quarantine(lane, block, pointer);
            if (UNLIKELY(suspect != 0 || lane->recent_bytes >= lane->chores_after))
                do_chores(lane, suspect, call);
            else
                lane_leave(lane);
            return;
        }
        lane_leave(lane);
    }
    release_carefully(pointer, call, state);
}

void heap_release(void *pointer, const struct call *call)
{
    release_as((uintptr_t)pointer, call, STATE_FREED);
}
