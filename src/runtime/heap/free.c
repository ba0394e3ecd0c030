/* Frees any block, and reports what is wrong with it or with the pointer. */
#include "runtime/heap/heap.h"

#include "guards/partial.h"
#include "runtime/heap/fast.h"
#include "runtime/heap/fenced.h"
#include "runtime/heap/validate.h"

/* For a block that is marked as freed. Returns a suspect for the walk, or 0. */
static uintptr_t quarantine(struct thread_heap *heap, struct block block)
{
    struct record *record = block_record(block);
    struct range bytes = block_bytes(block);
    totals_count_free(heap, record->number, range_length(bytes));
    if (block.span->kind != SPAN_SLAB) {
        shadow_block_shut(bytes);
        fenced_free(block);
        return 0;
    }
    shadow_forbid(bytes);
    if (block_flags(block) & FLAG_SET_ASIDE)
        return 0;
    if (block_flags(block) & FLAG_PARTIAL)
        partial_poison(block_chunk(block), record->number);
    else
        chunk_poison(block_chunk(block), record->number);
    return quarantine_and_walk(heap, &heap->lists[block.span->size_class],
                               (struct slot){bytes.start, record}, block.span->slot_size);
}

static void quarantine_and_leave(struct thread_heap *heap, struct block block,
                                 const struct call *call)
{
    uintptr_t suspect = quarantine(heap, block);
    if (call->nested) {
        maintenance_count(heap);
        thread_heap_leave(heap);
    } else {
        maintenance_run(heap, suspect, call->name);
    }
}

static NOINLINE void free_slowly(uintptr_t pointer, const struct call *call, enum state state)
{
    for (pointer = validate_free(pointer, call); pointer != 0;) {
        struct thread_heap *heap = thread_heap_enter(call->nested);
        struct block block = block_at(pointer);
        bool live = block.span != NULL && block_state(block) == STATE_LIVE;
        bool damaged = live && !block_intact(block);
        if (live && !damaged && record_mark_freed(block_record(block), state, call->stack)) {
            quarantine_and_leave(heap, block, call);
            return;
        }
        thread_heap_leave(heap);
        if (damaged)
            walk_examine(pointer, call->name);
        else /* another thread has just freed it */
            pointer = validate_free(pointer, call);
    }
}

void heap_free_as(uintptr_t pointer, const struct call *call, enum state state)
{
    struct block block = block_at(pointer);
    if (UNLIKELY(block.span == NULL || block.span->kind != SPAN_SLAB || call->nested ||
                 own_heap == NULL ||
                 !fast_free(block, block.span->slot_size, pointer, call, state, shadow_active())))
        free_slowly(pointer, call, state);
}

void heap_free(void *pointer, const struct call *call)
{
    heap_free_as((uintptr_t)pointer, call, STATE_FREED);
}
