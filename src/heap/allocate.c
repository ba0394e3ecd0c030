#include "heap/allocate.h"

#include "base/pages.h"
#include "heap/budget.h"
#include "heap/fenced.h"
#include "heap/heap.h"
#include "heap/queue.h"
#include "heap/shadow.h"
#include "heap/totals.h"
#include "heap/walk.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    LARGEST_SLAB_ALIGNMENT = 4096,
    /* Rebuilt code is stopped in the gap between two blocks; a wider one shows whose it is. */
    GAP_FOR_REBUILT_CODE = 16,
    POPULATE_WRITE = 23, /* MADV_POPULATE_WRITE, Linux 5.14 */
};

/* Programs ask for huge blocks and use a corner, so only the start of one gets the fresh fill. */
#define FILL_OF_SAMPLED (4 * MIB)
#define FILL_OF_LARGE (16 * KIB)

INLINE bool is_watched(const struct request *request)
{
    return UNLIKELY(options.watch != 0) && llabs(options.watch) == request->number;
}

INLINE bool is_sampled(const struct request *request)
{
    return budget_wants_fence(request) || is_watched(request);
}

bool allocation_is_sampled(const struct request *request)
{
    return is_sampled(request);
}

INLINE size_t slot_bytes(const struct request *request)
{
    bool rebuilt = atomic_load_explicit(&shadow_in_use, memory_order_relaxed);
    return max_size(request->alignment, BLOCK_PREFIX) + request->size + ENVELOPE_MIN_REAR +
           (rebuilt ? GAP_FOR_REBUILT_CODE : 0);
}

size_t allocation_slot_bytes(const struct request *request)
{
    return slot_bytes(request);
}

INLINE bool fit_for_reuse(struct block block)
{
    if (block_state(block) == STATE_UNUSED)
        return true;
    if (UNLIKELY(block_flags(block) & (FLAG_ALIGNMENT | FLAG_SET_ASIDE)))
        return !(block_flags(block) & FLAG_SET_ASIDE) && block_intact(block);
    const struct record *record = block_record(block);
    uintptr_t data = block_slot_start(block) + BLOCK_PREFIX;
    return envelope_intact_freed(slot_envelope(data, record->size, block.span->slot_size),
                                 record->number);
}

/* No block if there is no memory. A block that it returns has yet to be checked. */
INLINE struct block take_slot(struct lane *lane, size_t size_class)
{
    struct queue *queue = &lane->queues[size_class];
    if (queue->ripe > 0) {
        struct block block = block_at(queue->head);
        uintptr_t next = 0;
        if (LIKELY(queue_follow(queue->head, &next) && block_is_freed(block))) {
            queue_pop(lane, queue, next);
            if (LIKELY(next != 0))
                block_prefetch(block_at(next), next);
            return block;
        }
        /* The walk finds the damage in the block itself. */
        queue_abandon(lane, queue);
    }
    struct run *run = &queue->run;
    if (UNLIKELY(run->slots == 0))
        *run = slab_take_run(size_class);
    if (UNLIKELY(run->slots == 0))
        return (struct block){0};
    size_t slot = run->first.slot + (size_t)__builtin_ctzll(run->slots);
    run->slots &= run->slots - 1;
    if (LIKELY(run->slots != 0)) {
        struct block next = {run->first.span, run->first.slot + (size_t)__builtin_ctzll(run->slots)};
        block_prefetch(next, block_slot_start(next) + BLOCK_PREFIX);
    }
    return (struct block){run->first.span, slot};
}

INLINE void write_record(struct block block, const struct allocation *allocation, unsigned flags)
{
    const struct request *request = allocation->request;
    struct record *record = block_record(block);
    record->number = request->number;
    record->fill_number = allocation->fill_number;
    record->size = request->size & RECORD_FIELD_MASK;
    record->alloc_stack = request->call.stack & RECORD_FIELD_MASK;
    atomic_store_explicit(&record->flags, (uint8_t)(flags | (request->zeroed ? FLAG_WRITTEN : 0)),
                          memory_order_relaxed);
}

INLINE void make_live(struct lane *lane, struct block block, size_t size)
{
    atomic_store_explicit(&block_record(block)->state, STATE_LIVE, memory_order_release);
    totals_count_allocation(lane, block, size);
}

INLINE uintptr_t open_slab_block(struct block block, const struct allocation *allocation)
{
    const struct request *request = allocation->request;
    uint64_t fill = request->zeroed ? 0 : poison_word(POISON_FRESH, allocation->fill_number);
    bool aligned = request->alignment > BLOCK_ALIGNMENT;
    write_record(block, allocation, aligned ? log2_of(request->alignment) : 0);
    uintptr_t data = UNLIKELY(aligned) ? block_bytes(block).start
                                       : block_slot_start(block) + BLOCK_PREFIX;
    /* The fill may spill into the rear canary's place, which is written next. */
    size_t skipped = align_down(allocation->inherited, PATTERN_PAIR);
    pattern_fill_pairs(data + skipped, request->size - skipped, fill);
    if (UNLIKELY(aligned))
        block_seal(block);
    else
        envelope_seal(slot_envelope(data, request->size, block.span->slot_size));
    return data;
}

INLINE uintptr_t allocate_in_slab(const struct allocation *allocation, size_t bytes)
{
    for (;;) {
        struct lane *lane = lane_enter(allocation->request->call.nested);
        struct block block = take_slot(lane, class_for(bytes));
        if (UNLIKELY(block.span == NULL)) {
            lane_leave(lane);
            return 0;
        }
        if (LIKELY(fit_for_reuse(block))) {
            uintptr_t data = open_slab_block(block, allocation);
            make_live(lane, block, allocation->request->size);
            lane_leave(lane);
            return data;
        }
        lane_leave(lane);
        walk_examine(block_slot_start(block), allocation->request->call.name);
    }
}

static void fill_fenced(uintptr_t data, const struct allocation *allocation)
{
    const struct request *request = allocation->request;
    size_t most = allocation->sampled ? FILL_OF_SAMPLED : FILL_OF_LARGE;
    size_t end = min_size(request->size, allocation->inherited + most);
    if (request->zeroed)
        return;
    /* One call for all the pages is cheaper than a fault for each. */
    if (end > 4 * page_size())
        pages_advise((struct range){align_down(data, page_size()), data + end}, POPULATE_WRITE);
    poison_write(data + allocation->inherited, end - allocation->inherited, POISON_FRESH,
                 allocation->fill_number);
}

static NOINLINE uintptr_t allocate_fenced(const struct allocation *allocation, bool pooled)
{
    const struct request *request = allocation->request;
    struct lane *lane = lane_enter(request->call.nested);
    struct block block =
        pooled ? fenced_take_pooled(request) : fenced_take_large(request, allocation->headroom);
    uintptr_t data = block.span != NULL ? block_place(block)->data : 0;
    if (data != 0) {
        write_record(block, allocation, 0);
        fill_fenced(data, allocation);
        block_seal(block);
        make_live(lane, block, request->size);
        lane->totals.fenced += pooled || options.fence != FENCE_OFF;
    }
    lane_leave(lane);
    return data;
}

static NOINLINE uintptr_t allocate_anywhere(const struct allocation *allocation)
{
    const struct request *request = allocation->request;
    size_t bytes = slot_bytes(request);
    bool fits_slab = bytes <= LARGEST_SLOT && request->alignment <= LARGEST_SLAB_ALIGNMENT;
    bool fenced = options.fence == FENCE_AUTO ? allocation->sampled
                                              : options.fence == FENCE_ALL && request->number != 0;
    uintptr_t data = 0;
    if (fenced || is_watched(request)) {
        bool pooled = request->size <= LARGEST_POOLED && allocation->headroom == 0;
        data = allocate_fenced(allocation, pooled && !is_watched(request));
    }
    if (data != 0)
        return data;
    return fits_slab ? allocate_in_slab(allocation, bytes) : allocate_fenced(allocation, false);
}

void *allocate(const struct allocation *allocation)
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

void *heap_allocate(const struct request *request)
{
    bool sampled = is_sampled(request);
    if (LIKELY(!sampled && request->size <= LARGEST_SLOT / 2 && request->alignment == 0 &&
               options.fence != FENCE_ALL)) {
        struct allocation plain = {.request = request, .fill_number = request->number};
        uintptr_t data = allocate_in_slab(&plain, slot_bytes(request));
        if (LIKELY(data != 0))
            return (void *)data;
    }
    return allocate(&(struct allocation){request, sampled, .fill_number = request->number});
}
