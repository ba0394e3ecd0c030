#include "heap/totals.h"

_Atomic ptrdiff_t totals_shared_bytes;

struct totals totals_read(void)
{
    world_take();
    struct totals sum = {.bytes = totals_shared_bytes};
    for (size_t i = 0; lane_number(i) != NULL; i++) {
        const struct totals *totals = &lane_number(i)->totals;
        sum.allocations += totals->allocations;
        sum.frees += totals->frees;
        sum.fenced += totals->fenced;
        sum.bytes += totals->bytes;
        sum.peak_bytes = totals->peak_bytes > sum.peak_bytes ? totals->peak_bytes : sum.peak_bytes;
    }
    world_release();
    sum.peak_bytes = sum.bytes > sum.peak_bytes ? sum.bytes : sum.peak_bytes;
    return sum;
}

size_t totals_guard_bytes(void)
{
    size_t sum = 0;
    world_take();
    FOR_EACH_BLOCK (block) {
        if (block_state(block) != STATE_LIVE || block_record(block)->number == 0)
            continue;
        struct range room = block_room(block);
        struct range bytes = block_bytes(block);
        sum += (bytes.start - room.start) + (room.end - bytes.end);
    }
    world_release();
    return sum;
}
