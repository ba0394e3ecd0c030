#include "runtime/shadow/blocks.h"

void shadow_block_resized(struct range old, uintptr_t end)
{
    if (!shadow_active())
        return;
    /* The last word that is kept starts afresh, with what it had counting as set. */
    uintptr_t kept = min_size(old.end, end);
    shadow_forbid((struct range){kept, old.end + SHADOW_WORD});
    shadow_block_allocated((struct range){align_down(kept, SHADOW_WORD), end}, kept);
}
