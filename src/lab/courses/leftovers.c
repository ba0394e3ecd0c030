#include "lab/courses/leftovers.h"

#include "base/pages.h"
#include "lab/arena/view.h"
#include "runtime/report/report.h"

/* Sorted by bytes, largest first. */
struct groups {
    struct finding *leaks;
    size_t count;
};

static void add_block(const struct block_facts *block, void *argument)
{
    struct groups *groups = argument;
    size_t at = 0;
    while (at < groups->count && groups->leaks[at].block.alloc_stack != block->alloc_stack)
        at++;
    struct finding group = {.kind = KIND_LEAK, .evidence = EVIDENCE_SCAN, .block = *block};
    if (at < groups->count)
        group = groups->leaks[at];
    else
        groups->count++;
    group.leak.blocks++;
    group.leak.bytes += block->size;
    for (; at > 0 && groups->leaks[at - 1].leak.bytes < group.leak.bytes; at--)
        groups->leaks[at] = groups->leaks[at - 1];
    groups->leaks[at] = group;
}

void leftovers_report(struct arena *arena)
{
    size_t bytes = arena->totals.live_blocks * sizeof(struct finding);
    struct groups groups = {.leaks = bytes > 0 ? pages_map(bytes) : NULL};
    if (groups.leaks == NULL)
        return;
    lock_acquire(&arena->lock);
    arena_visit(arena, add_block, &groups);
    lock_release(&arena->lock);
    report_leaks(groups.leaks, groups.count);
    pages_unmap(groups.leaks, bytes);
}
