/* What an allocator tells the shadow. Without rebuilt code each call is one test. Make them under
 * the lock that guards the block, and keep a whole word that is no block's after each block. */
#pragma once

#include "base/options.h"
#include "runtime/shadow/bits.h"

/* Memory that blocks will be cut from. False if its marks cannot be had: then do not use it. */
INLINE bool shadow_space_mapped(struct range space)
{
    return !shadow_active() || shadow_prepare(space);
}

INLINE void shadow_space_unmapped(struct range space)
{
    if (shadow_active())
        marks_cover(space, MARK_PLAIN);
}

/* A new slab, a freed block, or any other bytes that are no live block's. */
INLINE void shadow_forbid(struct range bytes)
{
    if (shadow_active())
        marks_cover(bytes, MARK_OUTSIDE);
}

/* A block in forbidden memory, which holds the fresh fill from `unset_from` to its end. */
INLINE void shadow_block_allocated(struct range bytes, uintptr_t unset_from)
{
    if (shadow_active())
        marks_open(bytes, options.uninit != UNINIT_OFF ? unset_from : bytes.end);
}

/* A block with `room` to itself, of which only `unset` is marked so.
 * The start of the fence after it is marked too, as a check knows more
 * of an access than a fault does. */
INLINE void shadow_block_placed(struct range room, struct range bytes, struct range unset)
{
    if (!shadow_active())
        return;
    marks_cover((struct range){room.start, bytes.start}, MARK_OUTSIDE);
    marks_cover((struct range){bytes.end, room.end + 4 * KIB}, MARK_OUTSIDE);
    marks_open_in_part(bytes, options.uninit != UNINIT_OFF ? unset : (struct range){0});
}

/* Such a block is freed and its pages are shut, so a fault will do for all but its start. */
INLINE void shadow_block_shut(struct range bytes)
{
    uintptr_t split = min_size(bytes.start + 16 * KIB, bytes.end);
    shadow_space_unmapped((struct range){split, bytes.end});
    shadow_forbid((struct range){bytes.start, split});
}

/* realloc has copied this much from a block that is not yet freed, and has the same fill. It needs
 * no lock. */
INLINE void shadow_block_moved(uintptr_t to, uintptr_t from, size_t size)
{
    if (shadow_active())
        bits_move(to, from, size);
}

/* realloc has left it in place. Any new bytes hold the fresh fill. */
void shadow_block_resized(struct range old, uintptr_t end);
