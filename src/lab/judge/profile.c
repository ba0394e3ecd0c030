#include "lab/judge/profile.h"

#define LARGEST_TRIED (64 * MIB)
/* Of an allocator that can grow, no more is asked. */
#define AMPLE MIB

enum { MOST_REFUSALS = 2, UNITS_IN_ARENA = 12, MOST_OVERHEAD = 256, LEAST_ERROR = 64, SMALL = 8 };

/* The result has no pointer unless the block was good. */
static struct call_result probe(struct executor *executor, struct call request, struct range *space)
{
    struct sequence sequence = {0};
    sequence_add(&sequence, request);
    struct trial trial = executor_run(executor, &sequence);
    sequence_destroy(&sequence);
    *space = trial.space;
    return trial.finished ? trial.results[0] : (struct call_result){0};
}

bool profile_serves(struct executor *executor, struct call request)
{
    struct range space;
    return probe(executor, request, &space).pointer != 0;
}

static struct call request_for(size_t size)
{
    return (struct call){CALL_ALLOCATE, .size = size};
}

/* Returns whether it takes more from the system for a larger request. */
static bool find_largest(struct executor *executor, const struct api *api, struct profile *profile)
{
    struct call_result first = {0};
    bool grows = false;
    for (size_t size = 1; profile->largest == 0 || size <= profile->largest << MOST_REFUSALS;
         size *= 2) {
        if (size > (grows ? AMPLE : LARGEST_TRIED) || (profile->largest == 0 && size > AMPLE))
            return true;
        struct range space;
        struct call_result result = probe(executor, request_for(size), &space);
        if (result.pointer == 0)
            continue;
        if (first.pointer == 0)
            first = result;
        if (api->interface == INTERFACE_MEM && range_holds(space, result.pointer))
            profile->arena_bytes = range_length(space);
        grows |= result.obtained != first.obtained;
        profile->largest = size;
    }
    for (profile->too_large = 2 * profile->largest; profile->too_large - profile->largest > 1;) {
        size_t middle = (profile->largest + profile->too_large) / 2;
        *(profile_serves(executor, request_for(middle)) ? &profile->largest : &profile->too_large) =
            middle;
    }
    return grows;
}

static bool finds_splitting(struct executor *executor, size_t largest)
{
    struct sequence sequence = {0};
    sequence_add_free(&sequence, sequence_add_allocate(&sequence, largest));
    sequence_add_allocate(&sequence, SMALL);
    sequence_add_allocate(&sequence, SMALL);
    struct trial trial = executor_run(executor, &sequence);
    sequence_destroy(&sequence);
    struct range large = {trial.results[0].pointer, trial.results[0].pointer + largest};
    return trial.finished && range_holds(large, trial.results[2].pointer) &&
           range_holds(large, trial.results[3].pointer);
}

/* What a block of this size takes besides, or SIZE_MAX if two of them are not neighbours. */
static size_t overhead_of(struct executor *executor, size_t size)
{
    struct sequence sequence = {0};
    sequence_add_allocate(&sequence, size);
    sequence_add_allocate(&sequence, size);
    struct trial trial = executor_run(executor, &sequence);
    sequence_destroy(&sequence);
    uintptr_t low = min_size(trial.results[0].pointer, trial.results[1].pointer);
    uintptr_t high = max_size(trial.results[0].pointer, trial.results[1].pointer);
    return trial.finished && low != 0 ? high - low - size : SIZE_MAX;
}

/* Two sizes, since one may happen to fill a power of two. */
static void measure_holes(struct executor *executor, struct profile *profile)
{
    size_t unit = align_down(profile->largest / UNITS_IN_ARENA, SMALL);
    size_t overhead = max_size(overhead_of(executor, 2 * unit), overhead_of(executor, 3 * unit));
    if (overhead < MOST_OVERHEAD && unit > 2 * (2 * overhead + LEAST_ERROR)) {
        profile->hole_unit = unit;
        profile->hole_error = 2 * overhead + LEAST_ERROR;
    }
}

struct profile profile_measure(struct executor *executor, const struct api *api)
{
    struct profile profile = {0};
    bool grows = find_largest(executor, api, &profile);
    if (api->interface == INTERFACE_MYMALLOC)
        profile.arena_bytes = executor->arena_bytes;
    profile.splits = profile.largest > 0 && finds_splitting(executor, profile.largest);
    /* A malloc that keeps each block at its size for ever has nothing to merge. */
    profile.must_merge = api_has_arena(api) || (!grows && profile.splits);
    if (api->policies != 0 && profile.arena_bytes != 0)
        measure_holes(executor, &profile);
    return profile;
}
