/* Chooses the blocks that get a fence. One costs microseconds and a page, so they are spent where
 * a bug is likeliest to show: a bug tends to hit every block of its site, so the first blocks of
 * each site come first, and then a thinning sample. The choice is the same from run to run. */
#pragma once

#include "heap/request.h"

enum { BUDGET_FIRST_BLOCKS = 512, BUDGET_STACKS = 1 << 20, BUDGET_PER_STACK = 32 };

/* How often each stack has been picked. It changes only then, so threads seldom share a write. */
extern HIDDEN _Atomic uint8_t budget_picks[BUDGET_STACKS];

bool budget_grant(const struct request *request);

INLINE bool budget_wants_fence(const struct request *request)
{
    unsigned picks = atomic_load_explicit(&budget_picks[request->call.stack % BUDGET_STACKS],
                                          memory_order_relaxed);
    /* After its first blocks, a stack's chance halves with every second pick. */
    unsigned halvings = picks < BUDGET_PER_STACK ? 0 : (picks - BUDGET_PER_STACK) / 2;
    uint64_t draw = (uint64_t)(request->number * 0x9E3779B1U) << min_size(halvings, 32) >> 32;
    return UNLIKELY((draw == 0 || request->number <= BUDGET_FIRST_BLOCKS) && budget_grant(request));
}
