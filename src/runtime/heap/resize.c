/* realloc: in place, or by allocating, copying and freeing. */
#include "base/pages.h"
#include "runtime/heap/allocate.h"
#include "runtime/heap/fenced.h"
#include "runtime/heap/heap.h"
#include "runtime/heap/thread_heap.h"
#include "runtime/heap/totals.h"
#include "runtime/heap/validate.h"
#include "runtime/shadow/blocks.h"

#include <string.h>

/* A block that moves shows up stale pointers to it, so small and sampled ones always do. Bigger
 * ones stay where they fit, or growing a buffer byte by byte would take quadratic time. */
#define STAYS_FROM KIB
#define COPY_STEP (128 * KIB)
#define FENCED_STAYS_FROM (16 * KIB)
enum { FEW_BYTES = 128, HEADROOM_SHARE = 4, SMALL_STEP_SHARE = 8 };

static bool fits_in_place(struct block block, const struct request *request)
{
    if (block.span->kind == SPAN_SLAB) {
        size_t bytes = allocation_slot_bytes(request);
        return !(block_flags(block) & FLAG_ALIGNMENT) && bytes <= LARGEST_SLOT &&
               class_for(bytes) == block.span->size_class;
    }
    size_t room = block_room(block).end - block_bytes(block).start;
    return request->size >= FENCED_STAYS_FROM && request->size + CHUNK_MIN_REAR <= room &&
           request->size >= room - room / HEADROOM_SHARE;
}

static void resize_in_place(struct thread_heap *heap, struct block block,
                            const struct request *request)
{
    struct record *record = block_record(block);
    struct range old = block_bytes(block);
    uintptr_t end = old.start + request->size;
    totals_count_free(heap, record->number, range_length(old));
    record->number = request->number;
    record->alloc_stack = request->call.stack & RECORD_STACK_MASK;
    record->size = request->size & RECORD_SIZE_MASK;
    record->family = request->call.family;
    __atomic_fetch_and(&record->flags, (uint8_t)~FLAG_PARTIAL, __ATOMIC_RELAXED);
    if (block.span->kind != SPAN_SLAB)
        block_layout(block)->size = request->size;
    if (end > old.end)
        poison_write(old.end, end - old.end, POISON_FRESH, record->fill_number);
    shadow_block_resized(old, end);
    block_write_guards(block);
    totals_count_allocation(heap, request->number, request->size);
}

static bool try_in_place(struct block block, const struct request *request)
{
    struct thread_heap *heap = thread_heap_enter(request->call.nested);
    /* The walk reads fenced blocks under this lock, and must not see half a change. */
    if (block.span->kind != SPAN_SLAB)
        lock_acquire(&fenced_lock);
    bool stays = block_chunk_intact(block) && !(block_flags(block) & FLAG_SET_ASIDE);
    if (stays)
        resize_in_place(heap, block, request);
    if (block.span->kind != SPAN_SLAB)
        lock_release(&fenced_lock);
    thread_heap_leave(heap);
    return stays;
}

/* A mapped block starts as zeros, so what the program never touched need not be touched now. */
static NOINLINE void copy_in_steps(uintptr_t to, uintptr_t from, size_t size)
{
    bool mapped = block_holding(to).span->kind == SPAN_LARGE;
    for (size_t done = 0; done < size; done += COPY_STEP) {
        size_t step = min_size(size - done, COPY_STEP);
        if (mapped && *(const char *)(from + done) == 0 && pattern_holds(from + done, step, 0))
            continue;
        if (mapped)
            pages_populate((struct range){to + done, to + done + step});
        memcpy((void *)(to + done), (const void *)(from + done), step);
    }
}

INLINE void copy_contents(uintptr_t to, uintptr_t from, size_t size)
{
    /* For a few words, going through our own wrapper of memcpy would cost more than the copy. */
    if (size >= PATTERN_WORD && size <= FEW_BYTES) {
        for (size_t done = 0; done < size - PATTERN_WORD; done += PATTERN_WORD)
            store_word(to + done, load_word(from + done));
        store_word(to + size - PATTERN_WORD, load_word(from + size - PATTERN_WORD));
    } else {
        copy_in_steps(to, from, size);
    }
    shadow_block_moved(to, from, size);
}

void *heap_resize(void *pointer, const struct request *request)
{
    uintptr_t data = (uintptr_t)pointer;
    if (validate_free(data, &request->call) != data || request->size > LARGEST_REQUEST)
        return NULL;
    struct block block = block_holding(data);
    bool sampled = allocation_is_sampled(request);
    if (!sampled && request->size >= STAYS_FROM && fits_in_place(block, request) &&
        try_in_place(block, request))
        return pointer;

    size_t old_size = block_bytes(block).end - data;
    bool grows_slowly = !sampled && request->size >= FENCED_STAYS_FROM &&
                        request->size - old_size < old_size / SMALL_STEP_SHARE;
    struct allocation allocation = {
        .request = request,
        .sampled = sampled,
        .headroom = grows_slowly ? request->size / HEADROOM_SHARE : 0,
        .inherited = min_size(old_size, request->size),
        .fill_number = block_record(block)->fill_number,
    };
    void *moved = allocation_make(&allocation);
    if (moved != NULL) {
        copy_contents((uintptr_t)moved, data, allocation.inherited);
        struct call validated = request->call;
        validated.family = block_record(block)->family;
        heap_free_as(data, &validated, STATE_MOVED);
    }
    return moved;
}
