#include "lab/judge/snapshot.h"

#include <stdlib.h>

/* Any page has at least this alignment. */
enum { ORIGIN_ALIGNMENT = 4096 };

static int live_first_then_by_address(const void *a, const void *b)
{
    const struct lifetime *first = a;
    const struct lifetime *second = b;
    if ((first->died != 0) != (second->died != 0))
        return first->died != 0 ? 1 : -1;
    return (first->bytes.start > second->bytes.start) - (first->bytes.start < second->bytes.start);
}

/* Returns how many there are. */
static size_t gather_lifetimes(const struct trial *trial, size_t calls, struct lifetime *lifetimes)
{
    const struct sequence *sequence = trial->sequence;
    struct lifetime **current = allocated((sequence->blocks + 1) * sizeof *current);
    size_t first = calls;
    while (first > 0 && sequence->calls[first - 1].kind != CALL_INIT)
        first--;
    size_t count = 0;
    for (size_t i = first; i < calls; i++) {
        const struct call *call = &sequence->calls[i];
        const struct call_result *result = &trial->results[i];
        if (call->block == 0 || !result->made || (result->pointer == 0 && call_bytes(call) > 0))
            continue;
        if (current[call->block] != NULL)
            current[call->block]->died = i + 1;
        current[call->block] = NULL;
        if (result->pointer == 0)
            continue;
        size_t bytes = min_size(max_size(result->bytes, 1), UINTPTR_MAX - result->pointer);
        current[call->block] = &lifetimes[count++];
        *current[call->block] = (struct lifetime){
            {result->pointer, result->pointer + bytes}, call->block, .born = i + 1};
    }
    free(current);
    return count;
}

static void find_gaps(struct snapshot *snapshot, struct range space)
{
    snapshot->gaps = allocated((snapshot->live_count + 1) * sizeof *snapshot->gaps);
    const struct lifetime *dead = snapshot->dead;
    for (size_t i = 0; i <= snapshot->live_count; i++) {
        struct gap *gap = &snapshot->gaps[i];
        gap->bytes.start = i > 0 ? snapshot->live[i - 1].bytes.end : space.start;
        gap->bytes.end = i < snapshot->live_count ? snapshot->live[i].bytes.start : space.end;
        for (; dead < snapshot->dead + snapshot->dead_count && dead->bytes.start < gap->bytes.end;
             dead++) {
            if (dead->bytes.start < gap->bytes.start || dead->bytes.end > gap->bytes.end)
                continue;
            if (gap->dead_count++ == 0)
                gap->freed.start = dead->bytes.start;
            gap->freed.end = max_size(gap->freed.end, dead->bytes.end);
            if (gap->newest == NULL || dead->died > gap->newest->died)
                gap->newest = dead;
        }
    }
}

/* The harness's space counts only if the blocks are really in it. */
static bool is_in_space(const struct trial *trial)
{
    for (size_t i = 0; i < trial_returned(trial); i++)
        if (trial->results[i].bytes > 0)
            return trial->results[i].pointer - trial->space.start + ORIGIN_ALIGNMENT <
                   range_length(trial->space) + 2 * ORIGIN_ALIGNMENT;
    return true;
}

struct snapshot snapshot_after(const struct trial *trial, size_t calls)
{
    struct lifetime *lifetimes = allocated((calls + 1) * sizeof *lifetimes);
    size_t count = gather_lifetimes(trial, calls, lifetimes);
    qsort(lifetimes, count, sizeof *lifetimes, live_first_then_by_address);
    struct snapshot snapshot = {.live = lifetimes};
    while (snapshot.live_count < count && lifetimes[snapshot.live_count].died == 0)
        snapshot.live_count++;
    snapshot.dead = lifetimes + snapshot.live_count;
    snapshot.dead_count = count - snapshot.live_count;
    find_gaps(&snapshot, is_in_space(trial) ? trial->space : (struct range){0, UINTPTR_MAX});
    return snapshot;
}

void snapshot_destroy(struct snapshot *snapshot)
{
    free(snapshot->live);
    free(snapshot->gaps);
}

const struct gap *snapshot_gap_at(const struct snapshot *snapshot, uintptr_t address)
{
    for (const struct gap *gap = snapshot->gaps; gap <= snapshot->gaps + snapshot->live_count;
         gap++)
        if (gap->bytes.start <= address && address < gap->bytes.end)
            return gap;
    return NULL;
}

const struct lifetime *snapshot_find(const struct snapshot *snapshot, uint32_t block)
{
    for (size_t i = 0; i < snapshot->live_count; i++)
        if (snapshot->live[i].block == block)
            return &snapshot->live[i];
    return NULL;
}

size_t snapshot_live_bytes(const struct snapshot *snapshot)
{
    size_t bytes = 0;
    for (size_t i = 0; i < snapshot->live_count; i++)
        bytes += range_length(snapshot->live[i].bytes);
    return bytes;
}

uintptr_t snapshot_origin(const struct trial *trial)
{
    if (is_in_space(trial))
        return trial->space.start;
    uintptr_t lowest = UINTPTR_MAX;
    for (size_t i = 0; i < trial_returned(trial); i++)
        if (trial->results[i].pointer != 0)
            lowest = min_size(lowest, trial->results[i].pointer);
    return align_down(lowest, ORIGIN_ALIGNMENT);
}
