/* The envelope of the common block, which lies in a slab with the usual alignment. It is the layout
 * of guards/envelope.h, but what that has to work out is known here: these run on every call. */
#pragma once

#include "runtime/heap/block.h"
#include "runtime/shadow/shadow.h"

struct slot {
    uintptr_t data;
    size_t size;
    size_t guarded; /* the size and the rear canary: whole pairs of words */
    uint64_t key;
};

INLINE bool block_is_plain(struct block block)
{
    return !(block_flags(block) & (FLAG_ALIGNMENT | FLAG_SET_ASIDE));
}

INLINE uintptr_t slot_data(struct block block)
{
    return block_slot_start(block) + BLOCK_PREFIX;
}

INLINE struct slot slot_of(uintptr_t data, size_t size, size_t slot_size)
{
    size_t guarded = min_size(slot_size - BLOCK_PREFIX, guarded_end(size));
    return (struct slot){data, size, guarded, secret_key(data)};
}

INLINE void slot_seal(struct slot slot)
{
    uint64_t canary = canary_word(slot.key);
    header_write(slot.data - BLOCK_PREFIX, slot.size, false, slot.key);
    store_word(slot.data - PATTERN_WORD, canary_word(canary_front_key(slot.key)));
    pattern_fill_tail(slot.data + slot.size, slot.guarded - slot.size, canary);
}

INLINE bool slot_intact(struct slot slot)
{
    uint64_t canary = canary_word(slot.key);
    uint64_t front = canary_word(canary_front_key(slot.key));
    return header_intact(slot.data - BLOCK_PREFIX, slot.size, false, slot.key) &&
           load_word(slot.data - PATTERN_WORD) == front &&
           pattern_holds_tail(slot.data + slot.size, slot.guarded - slot.size, canary);
}

INLINE void slot_seal_freed(struct slot slot, uint32_t number)
{
    header_write(slot.data - BLOCK_PREFIX, slot.size, true, slot.key);
    link_write(envelope_link(slot.data), 0, slot.key);
    pattern_fill_pairs(slot.data, slot.guarded, poison_word(POISON_FREED, number));
}

INLINE bool slot_intact_freed(struct slot slot, uint32_t number)
{
    uintptr_t next = 0;
    return header_intact(slot.data - BLOCK_PREFIX, slot.size, true, slot.key) &&
           link_read(envelope_link(slot.data), slot.key, &next) &&
           pattern_holds_pairs(slot.data, slot.guarded, poison_word(POISON_FREED, number));
}

/* Starts fetching a block's record and bits, and the first and last bytes of its slot. */
INLINE void slot_prefetch(struct block block, uintptr_t data)
{
    if (shadow_active())
        __builtin_prefetch(shadow_of(data), 1);
    __builtin_prefetch(block_record(block), 1);
    __builtin_prefetch((const char *)data - BLOCK_PREFIX, 1);
    __builtin_prefetch((const char *)data + block.span->slot_size - BLOCK_PREFIX - 1, 1);
}
