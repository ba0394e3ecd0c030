#include "runtime/shadow/blocks.h"

void shadow_block_resized(struct range old, uintptr_t end)
{
    if (!shadow_active())
        return;
    uintptr_t kept = min_size(old.end, end);
    uint8_t *last = shadow_of(kept);
    uint8_t was = *last;
    uint64_t unset = bits_in_doubt(last) & bits_below(kept % SHADOW_WORD);
    shadow_forbid((struct range){kept, old.end + SHADOW_WORD});
    shadow_block_allocated((struct range){align_down(kept, SHADOW_WORD), end}, kept);
    if (unset != 0)
        bits_unset(last, unset, was == MARK_COPIED ? bits_copied_value(last) : NULL);
}
