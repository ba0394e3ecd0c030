#include "runtime/heap/release.h"

#include "runtime/heap/fast.h"
#include "runtime/heap/fenced.h"
#include "runtime/heap/refuse.h"

/* For a block that has been claimed. Returns a suspect for the walk, or 0. */
static uintptr_t retire(struct thread_heap *heap, struct block block)
{
    struct record *record = block_record(block);
    struct range bytes = block_bytes(block);
    totals_count_free(heap, record->number, range_length(bytes));
    if (block.span->kind != SPAN_SLAB) {
        shadow_block_shut(bytes);
        fenced_put(block);
        return 0;
    }
    shadow_forbid(bytes);
    if (block_flags(block) & FLAG_SET_ASIDE)
        return 0;
    envelope_seal_freed(block_envelope(block), record->number);
    return maintenance_quarantine(heap, &heap->queues[block.span->size_class],
                                  (struct spot){bytes.start, record}, block.span->slot_size);
}

static void retire_and_leave(struct thread_heap *heap, struct block block, const struct call *call)
{
    uintptr_t suspect = retire(heap, block);
    if (call->nested) {
        maintenance_count(heap);
        thread_heap_leave(heap);
    } else {
        maintenance_run(heap, suspect, call->name);
    }
}

static NOINLINE void release_carefully(uintptr_t pointer, const struct call *call, enum state state)
{
    for (pointer = refuse_or_accept(pointer, call); pointer != 0;) {
        struct thread_heap *heap = thread_heap_enter(call->nested);
        struct block block = block_at(pointer);
        bool live = block.span != NULL && block_state(block) == STATE_LIVE;
        bool damaged = live && !block_intact(block);
        if (live && !damaged && record_claim(block_record(block), state, call->stack)) {
            retire_and_leave(heap, block, call);
            return;
        }
        thread_heap_leave(heap);
        if (damaged)
            walk_examine(pointer, call->name);
        else /* another thread has just freed it */
            pointer = refuse_or_accept(pointer, call);
    }
}

void release_as(uintptr_t pointer, const struct call *call, enum state state)
{
    struct block block = block_at(pointer);
    if (UNLIKELY(block.span == NULL || block.span->kind != SPAN_SLAB || call->nested ||
                 own_heap == NULL ||
                 !fast_free(block, block.span->slot_size, pointer, call, state, shadow_active())))
        release_carefully(pointer, call, state);
}

void heap_free(void *pointer, const struct call *call)
{
    release_as((uintptr_t)pointer, call, STATE_FREED);
}
