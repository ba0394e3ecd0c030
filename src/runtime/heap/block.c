#include "runtime/heap/block.h"

/* How many unused slots a stray access may have crossed. */
enum { NEAREST_SEARCH = 4096 };

struct envelope block_envelope(struct block block)
{
    struct range bytes = block_bytes(block);
    struct range room = block_room(block);
    size_t before = bytes.start - room.start;
    return (struct envelope){
        .data = bytes.start,
        .size = range_length(bytes),
        .front = before > 0 ? min_size(before - HEADER_BYTES, WIDEST_CANARY) : 0,
        .rear = min_size(room.end, guarded_end(bytes.end)) - bytes.end,
    };
}

void block_seal(struct block block)
{
    struct envelope envelope = block_envelope(block);
    if (envelope.front > 0)
        envelope_seal(envelope);
    else
        envelope_seal_rear(envelope);
}

static struct range margin_of(struct block block)
{
    struct envelope envelope = block_envelope(block);
    return (struct range){block_room(block).start,
                          envelope.front > 0 ? envelope_header(envelope) : envelope.data};
}

void block_seal_margin(struct block block)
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

bool block_envelope_intact(struct block block)
{
    if (!has_guards(block))
        return true;
    struct envelope envelope = block_envelope(block);
    if (block_is_freed(block))
        return envelope_intact_freed(envelope, block_record(block)->number);
    return envelope.front > 0 ? envelope_intact(envelope)
                              : envelope_inspect_rear(envelope).damage == DAMAGE_NONE;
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
    return block_envelope_intact(block) && margin_intact(block);
}

struct verdict block_inspect(struct block block)
{
    if (!has_guards(block))
        return (struct verdict){.damage = DAMAGE_NONE};
    struct envelope envelope = block_envelope(block);
    if (block_is_freed(block))
        return envelope_inspect_freed(envelope, block_record(block)->number);
    if (block_envelope_intact(block) && !margin_intact(block))
        return envelope_inspect_front(envelope, margin_of(block));
    return envelope.front > 0 ? envelope_inspect(envelope) : envelope_inspect_rear(envelope);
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
