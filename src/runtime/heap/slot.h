/* The regular block, which lies in a slab with the usual alignment. Much of what block.h has to
 * work out is known for it. */
#pragma once

#include "runtime/heap/block.h"
#include "runtime/shadow/shadow.h"

enum {
    /* Rebuilt code is stopped in the gap between two blocks; a wider one shows whose it is. */
    GAP_FOR_REBUILT_CODE = 16,
};

/* What a block needs of a slot. */
INLINE size_t slot_bytes(size_t prefix, size_t size, bool rebuilt)
{
    return prefix + size + CHUNK_MIN_REAR + (rebuilt ? GAP_FOR_REBUILT_CODE : 0);
}

INLINE uintptr_t slot_data(struct block block)
{
    return block_slot_start(block) + BLOCK_PREFIX;
}

/* Equal to block_chunk. In a small slot, the canary always takes all of the slack. */
INLINE struct chunk slot_chunk(uintptr_t data, size_t size, size_t slot_size)
{
    size_t guarded = slot_size - BLOCK_PREFIX;
    if (slot_size > LARGEST_SMALL_SLOT)
        guarded = min_size(guarded, guarded_end(size));
    return (struct chunk){data, size, CHUNK_MIN_FRONT, guarded - size, .padded = true};
}

/* Starts fetching a block's record and marks, and the first and last bytes of its slot. An empty
 * list's head, which is 0, does no harm. */
INLINE void slot_prefetch(uintptr_t data, const struct record *record, size_t slot_size,
                          bool rebuilt)
{
    if (rebuilt)
        arch_prefetch_to_write(shadow_of(data));
    arch_prefetch_to_write(record);
    arch_prefetch_to_write((const void *)(data - BLOCK_PREFIX));
    arch_prefetch_to_write((const void *)(data + slot_size - BLOCK_PREFIX - 1));
}
