/* Chooses the blocks that get a fence. One costs microseconds and a page, so they are spent where
 * a bug is likeliest to show: a bug tends to hit every block of its site, so the first blocks of
 * each site come first, and then a thinning sample. The choice is the same from run to run. */
#pragma once

#include "runtime/heap/request.h"

enum { BUDGET_STACKS = 1 << 20 };

/* For each stack, how many times its chance of a pick has been halved. That changes only with a
 * pick, so threads seldom share a write. */
extern HIDDEN _Atomic uint8_t budget_halvings[BUDGET_STACKS];

bool budget_grant(const struct request *request);

/* Whether the block is put forward for one. */
INLINE bool budget_draws(stack_id stack, uint32_t number)
{
    unsigned halvings =
        atomic_load_explicit(&budget_halvings[stack % BUDGET_STACKS], memory_order_relaxed);
    uint64_t draw = (uint64_t)(number * 0x9E3779B1U) << halvings;
    return UNLIKELY(draw <= UINT32_MAX);
}

INLINE bool budget_wants_fence(const struct request *request)
{
    return budget_draws(request->call.stack, request->number) && budget_grant(request);
}

/* Whether a large block gets the whole of its fill and poison. The first of each site do. */
bool budget_grant_fill(const struct request *request);
