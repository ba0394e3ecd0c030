#include "runtime/heap/allocate.h"

#include "base/pages.h"
#include "runtime/heap/budget.h"
#include "runtime/heap/fenced.h"
#include "runtime/heap/queue.h"
#include "runtime/heap/shadow.h"
#include "runtime/heap/slot.h"
#include "runtime/heap/totals.h"
#include "runtime/heap/trim.h"
#include "runtime/heap/walk.h"
#include "runtime/shadow/blocks.h"

#include <string.h>

enum {
    LARGEST_SLAB_ALIGNMENT = 4096,
    /* Rebuilt code is stopped in the gap between two blocks; a wider one shows whose it is. */
    GAP_FOR_REBUILT_CODE = 16,
    OWN_SMALL_SLOT = 256,
    OWN_LARGE_SLOT = 2560,
};

/* Programs ask for huge blocks and use a corner, so only the start of one gets the fresh fill. */
#define FILL_OF_SAMPLED (4 * MIB)
#define FILL_OF_LARGE (16 * KIB)

INLINE bool is_sampled(const struct request *request)
{
    return budget_wants_fence(request) || is_watched(request->number);
}

bool allocation_is_sampled(const struct request *request)
{
    return is_sampled(request);
}

INLINE size_t slot_bytes(size_t prefix, size_t size)
{
    bool rebuilt = atomic_load_explicit(&shadow_in_use, memory_order_relaxed) || shadow_active();
    return prefix + size + ENVELOPE_MIN_REAR + (size_t)rebuilt * GAP_FOR_REBUILT_CODE;
}

size_t allocation_slot_bytes(const struct request *request)
{
    return slot_bytes(max_size(request->alignment, BLOCK_PREFIX), request->size);
}

/* No block if there is no memory. A block that it returns has yet to be checked. */
INLINE struct block take_slot(struct lane *lane, size_t size_class)
{
    struct queue *queue = &lane->queues[size_class];
    if (queue->ripe > 0) {
        struct block block = queue->first;
        if (LIKELY(block_is_freed(block) && queue_pop(lane, queue))) {
            if (LIKELY(queue->head != 0))
                slot_prefetch(queue->first, queue->head);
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
        struct block next = {run->first.span,
                             run->first.slot + (size_t)__builtin_ctzll(run->slots)};
        slot_prefetch(next, slot_data(next));
    }
    return (struct block){run->first.span, slot};
}

/* A freed block's poison gets its last check here. */
INLINE bool fit_for_reuse(struct block block, uintptr_t data)
{
    const struct record *record = block_record(block);
    if (block_state(block) == STATE_UNUSED)
        return true;
    if (UNLIKELY(!block_is_plain(block)))
        return !(block_flags(block) & FLAG_SET_ASIDE) && block_intact(block);
    return slot_intact_freed(slot_of(data, record->size, block.span->slot_size), record->number);
}

INLINE void write_record(struct record *record, const struct allocation *allocation, unsigned flags)
{
    const struct request *request = allocation->request;
    record->number = request->number;
    record->fill_number = allocation->fill_number;
    record->size = request->size & RECORD_SIZE_MASK;
    record->family = request->call.family;
    record->alloc_stack = request->call.stack & RECORD_STACK_MASK;
    atomic_store_explicit(&record->flags, (uint8_t)(flags | (request->zeroed ? FLAG_WRITTEN : 0)),
                          memory_order_relaxed);
}

INLINE void make_live(struct lane *lane, struct record *record, const struct request *request)
{
    atomic_store_explicit(&record->state, STATE_LIVE, memory_order_release);
    totals_count_allocation(lane, request->number, request->size);
}

/* Leaves the lane. 0 if there is no memory. */
INLINE uintptr_t allocate_in_slab(struct lane *lane, const struct allocation *allocation,
                                  size_t bytes, bool aligned)
{
    const struct request *request = allocation->request;
    struct block block;
    uintptr_t data = 0;
    for (;;) {
        block = take_slot(lane, class_for(bytes));
        if (UNLIKELY(block.span == NULL)) {
            lane_leave(lane);
            return 0;
        }
        data = slot_data(block);
        if (LIKELY(fit_for_reuse(block, data)))
            break;
        lane_leave(lane);
        if (!request->call.nested)
            walk_examine(data, request->call.name);
        lane = lane_enter(request->call.nested);
    }
    struct record *record = block_record(block);
    struct slot slot = slot_of(data, request->size, block.span->slot_size);
    write_record(record, allocation, aligned ? log2_of(request->alignment) : 0);
    data = aligned ? block_bytes(block).start : data;
    /* The fill may spill into the rear canary's place, which is written next. */
    size_t skipped = align_down(allocation->inherited, PATTERN_PAIR);
    pattern_fill_pairs(data + skipped, slot.size - skipped,
                       request->zeroed ? 0 : poison_word(POISON_FRESH, allocation->fill_number));
    if (aligned)
        block_seal(block);
    else
        slot_seal(slot);
    shadow_block_allocated((struct range){data, data + slot.size},
                           data + (request->zeroed ? slot.size : allocation->inherited));
    make_live(lane, record, request);
    lane_leave(lane);
    return data;
}

static void fill_fenced(struct block block, const struct allocation *allocation)
{
    struct range bytes = block_bytes(block);
    size_t most = allocation->request->zeroed ? 0
                  : allocation->sampled       ? FILL_OF_SAMPLED
                                              : FILL_OF_LARGE;
    uintptr_t start = bytes.start + allocation->inherited;
    struct range fresh = {start, min_size(bytes.end, start + most)};
    pages_populate(fresh);
    poison_write(fresh.start, range_length(fresh), POISON_FRESH, allocation->fill_number);
    shadow_block_placed(block_room(block), bytes, fresh);
}

static NOINLINE uintptr_t allocate_fenced(const struct allocation *allocation, bool pooled)
{
    const struct request *request = allocation->request;
    struct lane *lane = lane_enter(request->call.nested);
    struct block block =
        pooled ? fenced_take_pooled(request) : fenced_take_large(request, allocation->headroom);
    uintptr_t data = block.span != NULL ? block_place(block)->data : 0;
    if (data != 0) {
        write_record(block_record(block), allocation, 0);
        fill_fenced(block, allocation);
        block_seal(block);
        block_seal_margin(block);
        make_live(lane, block_record(block), request);
        lane->totals.fenced += pooled || options.fence != FENCE_OFF;
    }
    lane_leave(lane);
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
    return allocate_in_slab(lane_enter(request->call.nested), allocation, bytes,
                            request->alignment > BLOCK_ALIGNMENT);
}

static NOINLINE void *allocate_carefully(struct allocation allocation)
{
    const struct request *request = allocation.request;
    if (request->size > LARGEST_REQUEST || request->alignment > LARGEST_REQUEST)
        return NULL;
    uintptr_t data = allocate_anywhere(&allocation);
    if (data == 0 && !request->call.nested) {
        heap_trim(true);
        data = allocate_anywhere(&allocation);
    }
    return (void *)data;
}

INLINE void *allocate_quickly(struct allocation allocation)
{
    const struct request *request = allocation.request;
    struct lane *lane = own_lane;
    if (LIKELY(!allocation.sampled && request->size <= LARGEST_SLOT / 2 &&
               request->alignment == 0 && options.fence != FENCE_ALL && !request->call.nested &&
               lane != NULL)) {
        size_t bytes = slot_bytes(BLOCK_PREFIX, request->size);
        lock_take(&lane->lock);
        uintptr_t data = allocate_in_slab(lane, &allocation, bytes, false);
        if (LIKELY(data != 0))
            return (void *)data;
    }
    return allocate_carefully(allocation);
}

void *allocation_make(const struct allocation *allocation)
{
    return allocate_quickly(*allocation);
}

void *heap_allocate(const struct request *request)
{
    return allocate_quickly(
        (struct allocation){request, is_sampled(request), .fill_number = request->number});
}
