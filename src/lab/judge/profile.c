#include "lab/judge/profile.h"

#include "lab/judge/layout.h"

#define LARGEST_TRIED (64 * MIB)
/* Of an allocator that can grow, no more is asked. */
#define AMPLE MIB

enum { MOST_REFUSALS = 2, UNITS_IN_ARENA = 12, MOST_OVERHEAD = 256, LEAST_DOUBT = 64, SMALL = 8 };

/* The answer has no pointer unless the block was good. */
static struct answer probe(struct bench *bench, struct call request, struct range *space)
{
    struct sequence sequence = {0};
    sequence_add(&sequence, request);
    struct trial trial = bench_run(bench, &sequence);
    sequence_release(&sequence);
    *space = trial.space;
    return trial.finished ? trial.answers[0] : (struct answer){0};
}

bool profile_serves(struct bench *bench, struct call request)
{
    struct range space;
    return probe(bench, request, &space).pointer != 0;
}

static struct call request_for(size_t size)
{
    return (struct call){CALL_ALLOCATE, .size = size};
}

/* Returns whether it takes more from the system for a larger request. */
static bool find_largest(struct bench *bench, const struct allocator *allocator,
                         struct profile *profile)
{
    struct answer first = {0};
    bool grows = false;
    for (size_t size = 1; profile->largest == 0 || size <= profile->largest << MOST_REFUSALS;
         size *= 2) {
        if (size > (grows ? AMPLE : LARGEST_TRIED) || (profile->largest == 0 && size > AMPLE))
            return true;
        struct range space;
        struct answer answer = probe(bench, request_for(size), &space);
        if (answer.pointer == 0)
            continue;
        if (first.pointer == 0)
            first = answer;
        if (allocator->interface == INTERFACE_MEM && range_holds(space, answer.pointer))
            profile->arena_bytes = range_length(space);
        grows |= answer.obtained != first.obtained;
        profile->largest = size;
    }
    for (profile->too_large = 2 * profile->largest; profile->too_large - profile->largest > 1;) {
        size_t middle = (profile->largest + profile->too_large) / 2;
        *(profile_serves(bench, request_for(middle)) ? &profile->largest : &profile->too_large) =
            middle;
    }
    return grows;
}

static bool finds_splitting(struct bench *bench, size_t largest)
{
    struct sequence sequence = {0};
    sequence_free(&sequence, sequence_allocate(&sequence, largest));
    sequence_allocate(&sequence, SMALL);
    sequence_allocate(&sequence, SMALL);
    struct trial trial = bench_run(bench, &sequence);
    sequence_release(&sequence);
    struct range large = {trial.answers[0].pointer, trial.answers[0].pointer + largest};
    return trial.finished && range_holds(large, trial.answers[2].pointer) &&
           range_holds(large, trial.answers[3].pointer);
}

/* What a block of this size takes besides, or SIZE_MAX if two of them are not neighbours. */
static size_t overhead_of(struct bench *bench, size_t size)
{
    struct sequence sequence = {0};
    sequence_allocate(&sequence, size);
    sequence_allocate(&sequence, size);
    struct trial trial = bench_run(bench, &sequence);
    sequence_release(&sequence);
    uintptr_t low = min_size(trial.answers[0].pointer, trial.answers[1].pointer);
    uintptr_t high = max_size(trial.answers[0].pointer, trial.answers[1].pointer);
    return trial.finished && low != 0 ? high - low - size : SIZE_MAX;
}

/* Two sizes, since one may happen to fill a power of two. */
static void measure_holes(struct bench *bench, struct profile *profile)
{
    size_t unit = align_down(profile->largest / UNITS_IN_ARENA, SMALL);
    size_t overhead = max_size(overhead_of(bench, 2 * unit), overhead_of(bench, 3 * unit));
    if (overhead < MOST_OVERHEAD && unit > 2 * (2 * overhead + LEAST_DOUBT)) {
        profile->hole_unit = unit;
        profile->hole_doubt = 2 * overhead + LEAST_DOUBT;
    }
}

struct profile profile_take(struct bench *bench, const struct allocator *allocator)
{
    struct profile profile = {0};
    bool grows = find_largest(bench, allocator, &profile);
    if (allocator->interface == INTERFACE_MYMALLOC)
        profile.arena_bytes = bench->arena_bytes;
    profile.splits = profile.largest > 0 && finds_splitting(bench, profile.largest);
    /* A malloc that keeps each block at its size for ever has nothing to merge. */
    profile.must_merge = allocator_has_arena(allocator) || (!grows && profile.splits);
    if (allocator->policies != 0 && profile.arena_bytes != 0)
        measure_holes(bench, &profile);
    return profile;
}
