#include "runtime/heap/totals.h"

/* What thread heaps have merged of their live bytes. */
static _Atomic ptrdiff_t shared_bytes;

static void merge(struct totals *totals)
{
    ptrdiff_t peak = atomic_fetch_add(&shared_bytes, totals->bytes) + totals->highest;
    totals->peak_bytes = peak > totals->peak_bytes ? peak : totals->peak_bytes;
    totals->bytes = totals->highest = 0;
}

void totals_merge_if_due(struct totals *totals)
{
    if (totals->bytes > TOTALS_SLACK || totals->bytes < -TOTALS_SLACK)
        merge(totals);
}

struct totals totals_read(void)
{
    world_acquire();
    struct totals sum = {0};
    for (size_t i = 0; thread_heap_at(i) != NULL; i++) {
        struct totals *totals = &thread_heap_at(i)->totals;
        merge(totals);
        sum.allocations += totals->allocations;
        sum.frees += totals->frees;
        sum.fenced += totals->fenced;
        sum.peak_bytes = totals->peak_bytes > sum.peak_bytes ? totals->peak_bytes : sum.peak_bytes;
    }
    sum.bytes = shared_bytes;
    world_release();
    sum.peak_bytes = sum.bytes > sum.peak_bytes ? sum.bytes : sum.peak_bytes;
    return sum;
}

size_t totals_guard_bytes(void)
{
    size_t sum = 0;
    world_acquire();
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

struct usage totals_usage(void)
{
    struct usage usage = {.live = (size_t)totals_read().bytes};
    world_acquire();
    for (const struct span *span = newest_span; span != NULL; span = span->older)
        usage.system += span->bytes;
    world_release();
    usage.system = max_size(usage.system, usage.live);
    return usage;
}
