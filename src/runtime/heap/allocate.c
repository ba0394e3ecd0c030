#include "runtime/heap/allocate.h"

#include "base/pages.h"
#include "guards/partial.h"
#include "runtime/heap/budget.h"
#include "runtime/heap/fast.h"
#include "runtime/heap/fenced.h"
#include "runtime/heap/heap.h"

enum {
    LARGEST_SLAB_ALIGNMENT = 4096,
    OWN_SMALL_SLOT = 256,
    OWN_LARGE_SLOT = 2560,
};

/* Programs ask for huge blocks and use a corner, so only the start of one gets the fresh fill. */
#define FILL_OF_SAMPLED (4 * MIB)
#define FILL_OF_LARGE (16 * KIB)
/* The rest of a sampled one is still zeros, which the checks of rebuilt code take for a fill. */
#define MOST_MARKED_UNSET GIB

bool allocation_is_sampled(const struct request *request)
{
    return budget_wants_fence(request) || is_watched(request->number);
}

size_t allocation_slot_bytes(const struct request *request)
{
    return slot_bytes(max_size(request->alignment, BLOCK_PREFIX), request->size, shadow_active());
}

/* No block if there is no memory. A block that it returns has yet to be checked. */
static struct block next_slot(struct thread_heap *heap, size_t size_class)
{
    struct free_list *list = &heap->lists[size_class];
    if (free_list_has_reusable(list)) {
        struct block block = block_holding(chunk_link(list->head.data));
        if (block_is_freed(block) && free_list_pop(heap, list))
            return block;
        /* The walk finds the damage in the block itself. */
        free_list_abandon(heap, list);
    }
    struct run *run = &list->run;
    if (run->slots == 0)
        *run = slab_allocate_run(size_class);
    if (run->slots == 0)
        return (struct block){0};
    struct block block = block_holding(run_first(run, class_slot_size(size_class)).data);
    run->slots &= run->slots - 1;
    return block;
}

/* Puts the guards round a block that is filled, and lets other threads see it. */
static void make_live(struct thread_heap *heap, struct block block, struct record record)
{
    block_write_guards(block);
    record_publish(block_record(block), record);
    totals_count_allocation(heap, record.number, range_length(block_bytes(block)));
}

/* No poison may stay from an earlier block, or a pointer that is read from there would be taken for
 * a use after free. */
static void erase_poison(struct block block, uint64_t word)
{
    if (block_flags(block) & FLAG_PARTIAL)
        partial_fill(block_chunk(block), block_record(block)->number, word);
    else if (block_is_freed(block))
        pattern_fill_long(slot_data(block), block.span->slot_size - BLOCK_PREFIX, word);
}

/* 0 if there is no memory. */
static uintptr_t allocate_in_slab(const struct allocation *allocation, size_t bytes)
{
    const struct request *request = allocation->request;
    struct thread_heap *heap = thread_heap_enter(request->call.nested);
    struct block block;
    while ((block = next_slot(heap, class_for(bytes))).span != NULL &&
           (block_flags(block) & FLAG_SET_ASIDE || !block_intact(block))) {
        thread_heap_leave(heap);
        if (!request->call.nested)
            walk_examine(slot_data(block), request->call.name);
        heap = thread_heap_enter(request->call.nested);
    }
    uintptr_t data = 0;
    if (block.span != NULL) {
        bool aligned = request->alignment > BLOCK_ALIGNMENT;
        uint64_t fill = poison_word(POISON_FRESH, allocation->fill_number);
        struct record record =
            allocation_record(allocation, (aligned ? log2_of(request->alignment) : 0) |
                                              (allocation->partial ? FLAG_PARTIAL : 0));
        /* Rebuilt code needs the whole fill, to tell which bytes other code has written. */
        bool fills_parts = allocation->partial && !shadow_active();
        if (fills_parts)
            erase_poison(block, fill);
        /* Its layout is worked out from the record, which is not to say "live" too soon. */
        struct record unborn = record;
        unborn.state = STATE_UNUSED;
        record_publish(block_record(block), unborn);
        data = block_bytes(block).start;
        if (fills_parts)
            partial_fill(block_chunk(block), request->number, fill);
        else
            fast_fill(data, allocation, shadow_active());
        make_live(heap, block, record);
    }
    thread_heap_leave(heap);
    return data;
}

static void fill_fenced(struct block block, const struct allocation *allocation)
{
    struct range bytes = block_bytes(block);
    bool only_start =
        !allocation->sampled || (allocation->partial && block.span->kind == SPAN_LARGE);
    size_t most = allocation->request->zeroed ? 0 : only_start ? FILL_OF_LARGE : FILL_OF_SAMPLED;
    uintptr_t start = bytes.start + allocation->inherited;
    struct range fresh = {start, min_size(bytes.end, start + most)};
    pages_populate(fresh);
    poison_write(fresh.start, range_length(fresh), POISON_FRESH, allocation->fill_number);
    if (most == FILL_OF_SAMPLED)
        fresh.end = min_size(bytes.end, start + MOST_MARKED_UNSET);
    shadow_block_placed(block_room(block), bytes, fresh);
}

static NOINLINE uintptr_t allocate_fenced(const struct allocation *allocation, bool pooled)
{
    const struct request *request = allocation->request;
    struct thread_heap *heap = thread_heap_enter(request->call.nested);
    struct block block = pooled ? fenced_allocate_pooled(request)
                                : fenced_allocate_large(request, allocation->headroom);
    uintptr_t data = block.span != NULL ? block_layout(block)->data : 0;
    if (data != 0) {
        fill_fenced(block, allocation);
        block_write_margin(block);
        make_live(heap, block, allocation_record(allocation, 0));
        heap->totals.fenced += pooled || options.fence != FENCE_OFF;
    }
    thread_heap_leave(heap);
    return data;
}

static uintptr_t allocate_anywhere(const struct allocation *allocation)
{
    const struct request *request = allocation->request;
    size_t bytes = allocation_slot_bytes(request);
    /* Loading libunwind would otherwise start a slab for each of ten classes. */
    if (request->call.nested)
        bytes = bytes <= OWN_SMALL_SLOT ? OWN_SMALL_SLOT : max_size(bytes, OWN_LARGE_SLOT);
    bool fits_slab = bytes <= LARGEST_SLOT && request->alignment <= LARGEST_SLAB_ALIGNMENT;
    bool fenced = options.fence == FENCE_AUTO ? allocation->sampled
                                              : options.fence == FENCE_ALL && request->number != 0;
    uintptr_t data = 0;
    if (fenced || is_watched(request->number)) {
        bool pooled = request->size <= LARGEST_POOLED && allocation->headroom == 0;
        data = allocate_fenced(allocation, pooled && !is_watched(request->number));
    }
    if (data != 0)
        return data;
    if (!fits_slab)
        return allocate_fenced(allocation, false);
    return allocate_in_slab(allocation, bytes);
}

static NOINLINE void *allocate_slowly(const struct allocation *allocation)
{
    const struct request *request = allocation->request;
    if (request->size > LARGEST_REQUEST || request->alignment > LARGEST_REQUEST)
        return NULL;
    uintptr_t data = allocate_anywhere(allocation);
    if (data == 0 && !request->call.nested) {
        heap_trim(true);
        data = allocate_anywhere(allocation);
    }
    return (void *)data;
}

void *allocation_make(const struct allocation *allocation)
{
    const struct request *request = allocation->request;
    bool regular = !allocation->sampled && !allocation->partial &&
                   request->size <= LARGEST_SLOT / 2 && request->alignment <= BLOCK_ALIGNMENT &&
                   options.fence != FENCE_ALL && !request->call.nested && own_heap != NULL;
    void *block = LIKELY(regular) ? fast_allocate(allocation, shadow_active()) : NULL;
    return LIKELY(block != NULL) ? block : allocate_slowly(allocation);
}

void *heap_allocate(const struct request *request)
{
    bool partial = request->size >= PARTIAL_FROM && !request->zeroed && !budget_grant_fill(request);
    return allocation_make(&(struct allocation){request, allocation_is_sampled(request), partial,
                                                .fill_number = request->number});
}
