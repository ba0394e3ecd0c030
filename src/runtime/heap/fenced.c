#include "runtime/heap/fenced.h"

#include "base/options.h"
#include "base/pages.h"
#include "base/private_variables.h"
#include "guards/fence.h"

#include <string.h>

enum {
    /* A pooled block ends in the middle of a slot four times its pages, so that an index that is
     * out by a whole row still lands on its own fence. */
    SLOT_FACTOR = 4,
    POOL_CLASSES = 8,
    NARROWEST_PREFIX = 64,
    /* Shut blocks cost only address space, so they are held far longer than the quarantine. */
    HELD_POOLED = 8192,
    HELD_LARGE = 64,
    /* With mprotect, each live block splits a mapping in three. */
    MOST_PROTECTED_BLOCKS = 8000,
    /* Pooled and held blocks may each take this share of a limited address space. */
    ADDRESS_SPACE_SHARE = 8,
};

#define POOL_SPAN MIB
#define MOST_ADDRESS_SPACE (4 * GIB)
#define WIDEST_FENCE MIB

/* Freed blocks, oldest first, by the addresses of their slots. */
struct held {
    uintptr_t head, tail;
    size_t count, bytes;
};

/* The side of a block that has no canary between it and a fence. */
enum edge { EDGE_NONE, EDGE_END, EDGE_START };

struct lock fenced_lock;

static struct {
    struct span *newest;
    struct held held;
} pools[POOL_CLASSES];
static size_t pooled_bytes, pooled_live;
static struct held held_large;
static atomic_bool trim_due;
static enum edge edge_of_all;

void fenced_start(void)
{
    const char *edge = secure_getenv(VARIABLE_EDGE);
    if (edge != NULL && options.fence == FENCE_ALL)
        edge_of_all = strcmp(edge, "start") == 0 ? EDGE_START : EDGE_END;
}

static size_t address_space_allowed(void)
{
    return min_size(pages_address_limit() / ADDRESS_SPACE_SHARE, MOST_ADDRESS_SPACE);
}

static void hold(struct held *held, struct block block)
{
    uintptr_t slot = block_slot_start(block);
    block_layout(block)->next_freed = 0;
    if (held->count++ == 0)
        held->head = slot;
    else
        block_layout(block_holding(held->tail))->next_freed = slot;
    held->tail = slot;
    held->bytes += block.span->slot_size;
}

static struct block pop_oldest(struct held *held)
{
    if (held->count == 0)
        return (struct block){0};
    struct block block = block_holding(held->head);
    held->head = block_layout(block)->next_freed;
    held->count--;
    held->bytes -= block.span->slot_size;
    return block;
}

static size_t alignment_of(const struct request *request)
{
    return max_size(request->alignment, BLOCK_ALIGNMENT);
}

static struct layout layout_before(uintptr_t end, size_t bytes, size_t alignment, size_t size)
{
    uintptr_t data = align_down(end - bytes, alignment);
    struct range open = {align_down(data - NARROWEST_PREFIX, page_size()),
                         align_up(data + bytes, page_size())};
    return (struct layout){.data = data, .size = size, .open = open};
}

/* A block that is to grow in place cannot lie hard against a fence. */
static enum edge edge_of(const struct request *request, size_t headroom)
{
    if (is_watched(request->number))
        return options.watch > 0 ? EDGE_END : EDGE_START;
    return headroom == 0 && request->number != 0 ? edge_of_all : EDGE_NONE;
}

/* Hard against the fence at its end, a block keeps only the alignment that its size allows. */
static struct layout layout_at(uintptr_t end, const struct request *request, enum edge edge,
                               size_t bytes)
{
    if (edge == EDGE_NONE)
        return layout_before(end, bytes, alignment_of(request), request->size);
    if (edge == EDGE_END)
        return layout_before(end, request->size, max_size(request->alignment, 1), request->size);
    size_t alignment = max_size(request->alignment, page_size());
    struct layout layout =
        layout_before(end, request->size + CHUNK_MIN_REAR, alignment, request->size);
    layout.open.start = layout.data;
    return layout;
}

static struct span *create_pool_span(size_t pool)
{
    size_t slot_size = SLOT_FACTOR * page_size() << pool;
    size_t count = max_size(POOL_SPAN / slot_size, 1);
    if (pooled_bytes + count * slot_size > address_space_allowed())
        return NULL;
    struct span *span = span_create((struct span_plan){SPAN_FENCED, pool, slot_size, count, false});
    if (span == NULL)
        return NULL;
    pooled_bytes += span->bytes;
    /* A span cannot be destroyed from here; one that will not shut waits for fenced_trim. */
    return fence_shut((struct range){span->base, span->base + span->bytes}) ? span : NULL;
}

static struct block next_slot(size_t pool)
{
    struct held *held = &pools[pool].held;
    if (held->count > (options.quarantine != 0 ? HELD_POOLED : 0))
        return pop_oldest(held);
    struct span *span = pools[pool].newest;
    if (span == NULL || span->used_slots == span->slot_count)
        span = pools[pool].newest = create_pool_span(pool);
    return span != NULL ? (struct block){span, span->used_slots++} : pop_oldest(held);
}

struct block fenced_allocate_pooled(const struct request *request)
{
    size_t alignment = alignment_of(request);
    if (alignment > page_size())
        return (struct block){0};
    size_t pages = (align_up(request->size, alignment) + NARROWEST_PREFIX - 1) / page_size() + 1;
    size_t pool = pages > 1 ? log2_of(pages - 1) + 1 : 0;

    lock_acquire(&fenced_lock);
    struct block block = {0};
    if (!fence_costs_mappings() || pooled_live < MOST_PROTECTED_BLOCKS)
        block = next_slot(pool);
    if (block.span != NULL) {
        uintptr_t middle = block_slot_start(block) + block.span->slot_size / 2;
        struct layout layout = layout_at(middle, request, edge_of(request, 0), request->size);
        if (fence_open(layout.open)) {
            *block_layout(block) = layout;
            pooled_live++;
        } else {
            hold(&pools[pool].held, block);
            block.span = NULL;
        }
    }
    lock_release(&fenced_lock);
    return block;
}

struct block fenced_allocate_large(const struct request *request, size_t headroom)
{
    size_t alignment = alignment_of(request);
    bool fenced = is_watched(request->number) || (options.fence != FENCE_OFF && span_may_fence());
    size_t bytes = request->size + headroom + (fenced ? 0 : CHUNK_MIN_REAR);
    size_t inside = align_up(bytes + alignment + 2 * page_size(), GRANULE);
    size_t after = min_size(inside, WIDEST_FENCE);
    struct span *span =
        span_create((struct span_plan){SPAN_LARGE, 0, GRANULE + inside + after, 1, false});
    if (span == NULL)
        return (struct block){0};

    uintptr_t end = span->base + span->bytes;
    struct layout *layout = span->layouts;
    *layout =
        layout_at(end - after, request, fenced ? edge_of(request, headroom) : EDGE_NONE, bytes);
    if (fenced)
        fence_shut((struct range){span->base, layout->open.start});
    if (fenced && !fence_shut((struct range){layout->open.end, end}))
        layout->open.end += page_size(); /* for a canary in its stead */
    span->used_slots = 1;
    return (struct block){span, 0};
}

static bool holds_too_much(void)
{
    return held_large.count > (options.quarantine != 0 ? HELD_LARGE : 0) ||
           held_large.bytes > address_space_allowed();
}

void fenced_free(struct block block)
{
    struct span *span = block.span;
    lock_acquire(&fenced_lock);
    if (span->kind == SPAN_LARGE) {
        bool shut = pages_forbid((struct range){span->base, span->base + span->bytes});
        if (!is_watched(block_record(block)->number))
            hold(&held_large, block);
        trim_due = !shut || holds_too_much();
    } else {
        pooled_live--;
        if (fence_shut(block_layout(block)->open))
            hold(&pools[span->size_class].held, block);
    }
    lock_release(&fenced_lock);
}

bool fenced_wants_trim(void)
{
    return atomic_load_explicit(&trim_due, memory_order_relaxed);
}

static bool has_live_block(struct span *span)
{
    for (size_t slot = 0; slot < span->used_slots; slot++)
        if (block_state((struct block){span, slot}) == STATE_LIVE)
            return true;
    return false;
}

static void trim_pools(void)
{
    for (size_t pool = 0; pool < POOL_CLASSES; pool++) {
        for (size_t left = pools[pool].held.count; left > 0; left--) {
            struct block block = pop_oldest(&pools[pool].held);
            if (block.span != NULL && has_live_block(block.span))
                hold(&pools[pool].held, block);
        }
    }
    for (struct span *span = newest_span, *older = NULL; span != NULL; span = older) {
        older = span->older;
        if (span->kind != SPAN_FENCED || has_live_block(span))
            continue;
        if (pools[span->size_class].newest == span)
            pools[span->size_class].newest = NULL;
        pooled_bytes -= span->bytes;
        span_destroy(span);
    }
}

void fenced_trim(bool all)
{
    while (held_large.count > 0 && (all || trim_due)) {
        span_destroy(pop_oldest(&held_large).span);
        trim_due = holds_too_much();
    }
    trim_due = false;
    if (all)
        trim_pools();
}
