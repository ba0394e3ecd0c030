#include "runtime/heap/budget.h"

#include "base/options.h"
#include "base/pages.h"

enum {
    /* These are always picked. After them, a stack's chance halves with every second pick. */
    FIRST_OF_PROCESS = 512,
    FIRST_OF_STACK = 32,
    MOST_HALVINGS = 31,
    /* A site is the innermost frames of a stack. Recursion makes thousands of stacks, but few
     * sites, and a wrapper around malloc still leaves its callers apart. */
    SITE_FRAMES = 3,
    SITES = 1 << 14,
    ALLOCATIONS_PER_FENCE = 8192,
    PAGES_PER_FENCE = 4,
    /* A site's large blocks are filled whole until they add up to this, and number at least 64. */
    FILLED_KIB = 32 * 1024,
    MOST_KIB_OF_BLOCK = FILLED_KIB / 64,
};

/* The fewer fences a site has had, the deeper it may dig into the budget. So busy sites run dry
 * first, and one that appears after a million allocations still finds some left. */
static const struct {
    unsigned fences_below;
    size_t budget;
} tiers[] = {{1, 4096}, {4, 2560}, {FIRST_OF_STACK, 1792}, {UINT8_MAX + 1, 1024}};

_Atomic uint8_t budget_halvings[BUDGET_STACKS];
static _Atomic uint8_t stack_picks[BUDGET_STACKS];
static _Atomic uint8_t site_fences[SITES];
static _Atomic uint16_t site_filled_kib[SITES];
static _Atomic size_t spent;

static void count_up(_Atomic uint8_t *counter)
{
    uint8_t count = *counter;
    if (count < UINT8_MAX)
        atomic_store_explicit(counter, count + 1, memory_order_relaxed);
}

/* From offsets within pages, which address randomisation leaves alone. */
static size_t site_of(stack_id id)
{
    struct stack stack = trace_stack(id);
    uint64_t hash = 0;
    for (size_t i = 0; i < min_size(stack.count, SITE_FRAMES); i++)
        hash = mix(hash ^ stack.pcs[i] % (4 * KIB), 0x9E3779B97F4A7C15);
    return hash % SITES;
}

bool budget_grant(const struct request *request)
{
    if (request->number == 0)
        return false;
    size_t stack = request->call.stack % BUDGET_STACKS;
    if (stack_picks[stack] < FIRST_OF_STACK || request->number > FIRST_OF_PROCESS)
        count_up(&stack_picks[stack]);
    size_t picks = max_size(stack_picks[stack], FIRST_OF_STACK);
    budget_halvings[stack] = (uint8_t)min_size((picks - FIRST_OF_STACK) / 2, MOST_HALVINGS);
    _Atomic uint8_t *fences = &site_fences[site_of(request->call.stack)];
    size_t tier = 0;
    while (*fences >= tiers[tier].fences_below)
        tier++;
    if (spent >= tiers[tier].budget + request->number / ALLOCATIONS_PER_FENCE)
        return false;
    count_up(fences);
    spent += 1 + min_size(request->size, 256 * KIB) / page_size() / PAGES_PER_FENCE;
    return true;
}

bool budget_grant_fill(const struct request *request)
{
    _Atomic uint16_t *counter = &site_filled_kib[site_of(request->call.stack)];
    size_t filled = *counter;
    if (filled < FILLED_KIB)
        *counter = (uint16_t)(filled + min_size(request->size / KIB, MOST_KIB_OF_BLOCK));
    return filled < FILLED_KIB || options.walk == WALK_FULL;
}
