#include "runtime/races/sampling.h"

#include "base/pages.h"
#include "protocol/races.h"
#include "runtime/races/race_history.h"

enum {
    NEW_RUNS = 32,
    FIRST_RUNS = 512,
    /* Beyond those, the process has so many more for its busy sites, which take them in portions.
     * So a small program has every run checked. */
    SPARE_RUNS = 1 << 16,
    PORTION = 256,
    /* Then the mean gap doubles after each so many checks, up to about 2 to the last power. */
    CHECKS_PER_DOUBLING = 16,
    MOST_DOUBLINGS = 16,
};

/* For a thread that is not checked. */
static struct race_countdown idle[RACE_SITES];
THREAD_LOCAL struct race_countdown *__heapguard_countdowns = idle;

static THREAD_LOCAL bool site_is_new;
static _Atomic int32_t spare_runs = SPARE_RUNS;

void sampling_begin_thread(void)
{
    struct race_countdown *own =
        clocks_order_accesses && own_thread != NULL ? pages_map(sizeof idle) : NULL;
    if (own != NULL)
        __heapguard_countdowns = own;
}

void sampling_before_creation(void)
{
    static atomic_bool has_started;
    if (!clocks_order_accesses || atomic_exchange(&has_started, true))
        return;
    bool was_busy = thread_enter();
    if (!race_history_start())
        clocks_order_accesses = false;
    sampling_begin_thread();
    thread_leave(was_busy);
}

void sampling_end_thread(void)
{
    struct race_countdown *own = __heapguard_countdowns;
    __heapguard_countdowns = idle;
    if (own != idle)
        pages_unmap(own, sizeof idle);
}

bool sampling_site_is_new(void)
{
    return site_is_new;
}

void __heapguard_race_site(size_t site)
{
    static THREAD_LOCAL uint32_t draws;
    struct race_countdown *countdown = &__heapguard_countdowns[site];
    if (__heapguard_countdowns == idle || !clocks_order_accesses) {
        countdown->left = INT32_MAX;
        return;
    }
    if (countdown->told == FIRST_RUNS && spare_runs > 0 &&
        atomic_fetch_sub(&spare_runs, PORTION) > 0)
        countdown->told -= PORTION;
    site_is_new = countdown->told < NEW_RUNS;
    uint32_t later = countdown->told < FIRST_RUNS ? 0 : countdown->told - FIRST_RUNS;
    uint32_t doublings = later / CHECKS_PER_DOUBLING;
    countdown->told += doublings < MOST_DOUBLINGS;
    /* A fixed gap could fall in step with a loop. */
    draws = draws * 1664525U + 1013904223U;
    countdown->left = (int32_t)((uint64_t)draws << doublings >> 32);
}
