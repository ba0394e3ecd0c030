/* A block is a slot of a span. These accessors hold all arithmetic on its layout.
 *
 *     in a slab    | header | front canary | the program's bytes | rear canary | unused |
 *     otherwise    | fence | margin | header | front canary | bytes | rear canary | fence |
 *
 * The margin is more of the front canary, for indices that are far too low.
 * A block changes only under some thread heap's lock. */
#pragma once

#include "guards/chunk.h"
#include "runtime/heap/classes.h"
#include "runtime/heap/span.h"

enum {
    BLOCK_PREFIX = HEADER_BYTES + CHUNK_MIN_FRONT,
    /* Canaries take the slack around a block up to this width, which bounds the cost of a check. */
    WIDEST_CANARY = 248,
};
_Static_assert((int)BLOCK_PREFIX == BLOCK_ALIGNMENT, "the prefix keeps a slab's blocks aligned");

struct block {
    struct span *span; /* NULL: no block */
    size_t slot;
};

INLINE struct block block_at(uintptr_t address)
{
    struct span *span = span_at(address);
    return (struct block){span, span != NULL ? span_slot_of(span, address) : 0};
}

/* For an address that is known to be in a slot. */
INLINE struct block block_holding(uintptr_t address)
{
    struct span *span = map_leaf_at(address)->spans[map_index(address)];
    return (struct block){span, span_slot_of(span, address)};
}

INLINE struct record *block_record(struct block block)
{
    return &block.span->records[block.slot];
}

INLINE struct layout *block_layout(struct block block)
{
    return &block.span->layouts[block.slot];
}

INLINE uintptr_t block_slot_start(struct block block)
{
    return block.span->base + block.slot * block.span->slot_size;
}

INLINE enum state block_state(struct block block)
{
    return __atomic_load_n(&block_record(block)->state, __ATOMIC_ACQUIRE);
}

INLINE bool block_is_freed(struct block block)
{
    return block_state(block) >= STATE_FREED;
}

INLINE unsigned block_flags(struct block block)
{
    return __atomic_load_n(&block_record(block)->flags, __ATOMIC_RELAXED);
}

INLINE void block_set_flag(struct block block, enum flag flag)
{
    __atomic_fetch_or(&block_record(block)->flags, (uint8_t)flag, __ATOMIC_RELAXED);
}

/* Where the rear canary of bytes that end at `end` stops, if the room allows. */
INLINE uintptr_t guarded_end(uintptr_t end)
{
    return align_down(end + WIDEST_CANARY, BLOCK_ALIGNMENT);
}

/* The program's bytes. */
INLINE struct range block_bytes(struct block block)
{
    if (UNLIKELY(block.span->kind != SPAN_SLAB)) {
        const struct layout *layout = block_layout(block);
        return (struct range){layout->data, layout->data + layout->size};
    }
    uintptr_t data = block_slot_start(block) + BLOCK_PREFIX;
    if (UNLIKELY(block_flags(block) & FLAG_ALIGNMENT))
        data = align_up(data, (size_t)1 << (block_flags(block) & FLAG_ALIGNMENT));
    return (struct range){data, data + record_read(block_record(block)).size};
}

/* The memory that holds its guards and bytes. */
INLINE struct range block_room(struct block block)
{
    if (block.span->kind != SPAN_SLAB)
        return block_layout(block)->open;
    uintptr_t start = block_slot_start(block);
    return (struct range){start, start + block.span->slot_size};
}

/* `front` is 0 for a block whose start is watched: it has a fence there, and no header. */
struct chunk block_chunk(struct block block);

/* Writes the guards of a live block. */
void block_write_guards(struct block block);
void block_write_margin(struct block block);

/* Quick and exact forms of the same check. Unused, shut and set-aside blocks always pass. */
bool block_intact(struct block block);
struct verdict block_inspect(struct block block);
/* Quicker still, as it leaves out the margin, which can be a page. */
bool block_chunk_intact(struct block block);

struct block_facts block_facts(struct block block);

/* The block that an address in the heap most likely belongs to, though it may lie outside it. */
struct block block_nearest(uintptr_t address);

/* Each slot that has ever held a block. Hold the world. */
#define FOR_EACH_BLOCK(name)                                                                       \
    for (struct block name = block_first(newest_span); (name).span != NULL;                        \
         (name) = block_next(name))

INLINE struct block block_first(struct span *span)
{
    while (span != NULL && span->used_slots == 0)
        span = span->older;
    return (struct block){span, 0};
}

INLINE struct block block_next(struct block block)
{
    if (LIKELY(block.slot + 1 <
               atomic_load_explicit(&block.span->used_slots, memory_order_relaxed)))
        return (struct block){block.span, block.slot + 1};
    return block_first(block.span->older);
}
