#include "runtime/heap/block.h"

#include "guards/partial.h"

/* How many unused slots a stray access may have crossed. */
enum { NEAREST_SEARCH = 4096 };

struct chunk block_chunk(struct block block)
{
    struct range bytes = block_bytes(block);
    struct range room = block_room(block);
    size_t before = bytes.start - room.start;
    return (struct chunk){
        .data = bytes.start,
        .size = range_length(bytes),
        .front = before > 0 ? min_size(before - HEADER_BYTES, WIDEST_CANARY) : 0,
        .rear = min_size(room.end, guarded_end(bytes.end)) - bytes.end,
    };
}

void block_write_guards(struct block block)
{
    struct chunk chunk = block_chunk(block);
    if (chunk.front > 0)
        chunk_write_guards(chunk);
    else
        chunk_write_rear(chunk);
}

static struct range margin_of(struct block block)
{
    struct chunk chunk = block_chunk(block);
    return (struct range){block_room(block).start,
                          chunk.front > 0 ? chunk_header(chunk) : chunk.data};
}

void block_write_margin(struct block block)
{
    struct range margin = margin_of(block);
    canary_write(margin.start, range_length(margin),
                 canary_front_key(secret_key(block_bytes(block).start)));
}

static bool has_guards(struct block block)
{
    bool kept_open = block_is_freed(block) && block.span->kind == SPAN_SLAB;
    return (block_state(block) == STATE_LIVE || kept_open) &&
           !(block_flags(block) & FLAG_SET_ASIDE);
}

bool block_chunk_intact(struct block block)
{
    if (!has_guards(block))
        return true;
    struct chunk chunk = block_chunk(block);
    if (block_is_freed(block) && block_flags(block) & FLAG_PARTIAL)
        return partial_inspect_freed(chunk, block_record(block)->number).damage == DAMAGE_NONE;
    if (block_is_freed(block))
        return chunk_intact_freed(chunk, block_record(block)->number);
    return chunk.front > 0 ? chunk_intact(chunk) : chunk_inspect_rear(chunk).damage == DAMAGE_NONE;
}

static bool margin_intact(struct block block)
{
    if (block.span->kind == SPAN_SLAB || !has_guards(block))
        return true;
    struct range margin = margin_of(block);
    return canary_intact(margin.start, range_length(margin),
                         canary_front_key(secret_key(block_bytes(block).start)));
}

bool block_intact(struct block block)
{
    return block_chunk_intact(block) && margin_intact(block);
}

struct verdict block_inspect(struct block block)
{
    if (!has_guards(block))
        return (struct verdict){.damage = DAMAGE_NONE};
    struct chunk chunk = block_chunk(block);
    if (block_is_freed(block))
        return (block_flags(block) & FLAG_PARTIAL ? partial_inspect_freed : chunk_inspect_freed)(
            chunk, block_record(block)->number);
    if (block_chunk_intact(block) && !margin_intact(block))
        return chunk_inspect_front(chunk, margin_of(block));
    return chunk.front > 0 ? chunk_inspect(chunk) : chunk_inspect_rear(chunk);
}

struct block_facts block_facts(struct block block)
{
    if (block.span == NULL || block_state(block) == STATE_UNUSED)
        return (struct block_facts){0};
    const struct record *record = block_record(block);
    struct range bytes = block_bytes(block);
    return (struct block_facts){
        .address = bytes.start,
        .size = range_length(bytes),
        .number = record->number,
        .alloc_stack = record->alloc_stack,
        .free_stack = block_is_freed(block) ? record->free_stack : STACK_NONE,
        .freed = block_is_freed(block),
        .moved = block_state(block) == STATE_MOVED,
        .family = record->family,
    };
}

/* The closest used slot from `block` on, going by `step`. */
static struct block search(struct block block, ptrdiff_t step)
{
    for (size_t i = 0; i < NEAREST_SEARCH && block.slot < block.span->slot_count; i++) {
        if (block_state(block) != STATE_UNUSED)
            return block;
        block.slot += (size_t)step;
    }
    return (struct block){0};
}

struct block block_nearest(uintptr_t address)
{
    struct block here = block_at(address);
    if (here.span == NULL)
        return here;
    bool used = block_state(here) != STATE_UNUSED;
    if (used && range_holds(block_bytes(here), address))
        return here;
    bool past_start = used && address >= block_bytes(here).start;
    struct block before = search((struct block){here.span, here.slot - !past_start}, -1);
    struct block after = search((struct block){here.span, here.slot + past_start}, 1);
    if (before.span == NULL || after.span == NULL)
        return before.span != NULL ? before : after;

    size_t over = address - block_bytes(before).end;
    size_t under = block_bytes(after).start - address;
    /* Among blocks that lie close together, a live one is the likelier to be in use. */
    if (here.span->kind == SPAN_SLAB && block_is_freed(before) != block_is_freed(after))
        return block_is_freed(before) ? after : before;
    /* Running off the end is by far the commoner mistake. */
    return over < 2 * under ? before : after;
}
