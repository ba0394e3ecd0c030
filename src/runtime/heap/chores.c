#include "runtime/heap/chores.h"

#include "runtime/heap/fenced.h"
#include "runtime/heap/totals.h"
#include "runtime/heap/trim.h"

void chores_count(struct lane *lane)
{
    totals_settle(&lane->totals);
    queue_age(lane, lane->recent_bytes);
    lane->recent_bytes = 0;
}

void chores_do(struct lane *lane, uintptr_t suspect, const char *call)
{
    size_t bytes = max_size(lane->recent_bytes, BLOCK_PREFIX);
    bool thorough = walk_is_thorough();
    lane->chores_after = thorough ? 0 : WALK_TURN_BYTES;
    chores_count(lane);
    if (suspect == 0)
        suspect = walk_blocks(lane, bytes);
    lane_leave(lane);
    if (suspect != 0)
        walk_examine(suspect, call);
    if (thorough)
        walk_after_free(call);
    if (slab_wants_trim() || fenced_wants_trim())
        heap_trim(false);
}
