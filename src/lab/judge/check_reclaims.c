/* Two signs that freed memory is lost: a request fails though there must be room, or the memory of
 * a freed block is never handed out again, however much is asked for. */
#include "lab/judge/checks.h"

#include "lab/judge/snapshot.h"

/* A buddy allocator needs a run this many times as long as a block to be sure of holding one. */
enum { BUDDY_FACTOR = 4, HEADER_ROOM = 64, MOST_REFUSALS_JUDGED = 16 };

enum { MOST_DEAD_DRAINED = 16, LEAST_TO_CONCLUDE = 100, SMALLER = 4 };

static bool was_served_before(const struct trial *trial, size_t index)
{
    for (size_t i = 0; i < index; i++)
        if (call_bytes(&trial->sequence->calls[i]) == call_bytes(&trial->sequence->calls[index]) &&
            trial->results[i].pointer != 0)
            return true;
    return false;
}

/* A block that was resized may own more than it shows: no rule makes it give up the rest. */
static size_t longest_freed_run(const struct trial *trial, const struct snapshot *snapshot)
{
    size_t longest = 0;
    for (size_t i = 0; i <= snapshot->live_count; i++)
        if (i == 0 || trial->sequence->calls[snapshot->live[i - 1].born - 1].kind != CALL_RESIZE)
            longest = max_size(longest, range_length(snapshot->gaps[i].freed));
    return longest;
}

/* Fails a request that failed, if there was room. */
static void judge_refusal(const struct judge *judge, const struct trial *trial, size_t index,
                          struct assessment *assessment)
{
    const struct profile *profile = &judge->profile;
    size_t size = call_bytes(&trial->sequence->calls[index]);
    struct snapshot snapshot = snapshot_after(trial, index);
    const char *merge_hint = _("merge a freed block with the free block before it and with the one "
                               "after it, and count the header that goes away.");
    size_t run = longest_freed_run(trial, &snapshot);
    bool is_empty =
        snapshot.live_count == 0 && (profile->must_merge || was_served_before(trial, index));
    if (is_empty && snapshot.dead_count == 0)
        assessment_fail(assessment, RULE_RECLAIMS, index,
                        _("%s gives NULL with nothing allocated, but succeeds as the first call"),
                        CODE(judge, trial, index))
            ->hint = _("starting anew has to reset every variable, and a request that fails must "
                       "change nothing.");
    else if (is_empty)
        assessment_fail(assessment, RULE_RECLAIMS, index,
                        _("%s gives NULL when all has been freed, but succeeds as the first call"),
                        CODE(judge, trial, index))
            ->hint = profile->must_merge ? merge_hint : NULL;
    else if (profile->must_merge && profile->splits && run / BUDDY_FACTOR >= size + HEADER_ROOM)
        assessment_fail(assessment, RULE_RECLAIMS, index,
                        ngettext("%s gives NULL, though freed neighbours make %zu byte in a row",
                                 "%s gives NULL, though freed neighbours make %zu bytes in a row",
                                 run),
                        CODE(judge, trial, index), run)
            ->hint = merge_hint;
    snapshot_destroy(&snapshot);
}

/* Returns the request that it failed, or NULL. */
static const struct call *judge_refusals(const struct judge *judge, const struct trial *trial,
                                         struct assessment *assessment)
{
    size_t judged = 0;
    for (size_t i = 0; i < trial->done && judged < MOST_REFUSALS_JUDGED; i++) {
        const struct call *call = &trial->sequence->calls[i];
        if (!call_is_request(call) || call->kind == CALL_RESIZE || trial->results[i].pointer != 0 ||
            call_bytes(call) - 1 >= judge->profile.largest)
            continue;
        judged++;
        judge_refusal(judge, trial, i, assessment);
        if (!assessment_is_open(assessment, RULE_RECLAIMS))
            return call;
    }
    return NULL;
}

/* Whether it allocates, and then frees or moves, and does nothing else. Otherwise freed memory may
 * have become the padding of another block. */
static bool ends_by_freeing(const struct trial *trial)
{
    const struct call *calls = trial->sequence->calls;
    size_t i = 0;
    while (i < trial->done && calls[i].kind == CALL_ALLOCATE && calls[i].size != 0)
        i++;
    size_t requests = i;
    i += i < trial->done && calls[i].kind == CALL_RESIZE;
    while (i < trial->done && calls[i].kind == CALL_FREE)
        i++;
    /* Memory that went back to the system is not lost. */
    for (size_t each = max_size(requests, 1); each < trial->done; each++)
        if (trial->results[each].obtained < trial->results[each - 1].obtained)
            return false;
    return trial->finished && i == trial->done;
}

/* A second, smaller size, for an allocator that looks only among blocks that are sure to fit. */
static void judge_gap(struct judge *judge, const struct sequence *sequence, const struct gap *gap,
                      struct assessment *assessment)
{
    size_t size = range_length(gap->newest->bytes);
    struct drain same = executor_drain(&judge->executor, sequence, gap->freed, size);
    bool kept_growing = same.growths > 1 && same.requests >= LEAST_TO_CONCLUDE;
    if (same.reused || (!same.ran_out && !kept_growing) ||
        executor_drain(&judge->executor, sequence, gap->freed, max_size(size / SMALLER, 1)).reused)
        return;
    assessment_fail(assessment, RULE_RECLAIMS, sequence->count - 1,
                    same.ran_out
                        ? ngettext("the memory that p%u left is not used again: %zu more requests "
                                   "for %zu byte went elsewhere, and the next gave NULL",
                                   "the memory that p%u left is not used again: %zu more requests "
                                   "for %zu bytes went elsewhere, and the next gave NULL",
                                   size)
                        : ngettext("the memory that p%u left is not used again: %zu more requests "
                                   "for %zu byte went elsewhere, and the heap kept growing",
                                   "the memory that p%u left is not used again: %zu more requests "
                                   "for %zu bytes went elsewhere, and the heap kept growing",
                                   size),
                    gap->newest->block, same.requests, size)
        ->hint = _("a freed block has to be put where a later search finds it, and no other free "
                   "block may drop out of the list on the way.");
}

void check_reclaims(struct judge *judge, const struct trial *trial, struct assessment *assessment)
{
    if (!assessment_is_open(assessment, RULE_RECLAIMS) || trial->done == 0)
        return;
    const struct sequence *sequence = trial->sequence;
    if (judge->profile.largest == 0 && sequence->calls[0].kind == CALL_ALLOCATE &&
        sequence->calls[0].size - 1 < HEADER_ROOM && trial->results[0].pointer == 0)
        assessment_fail(assessment, RULE_RECLAIMS, 0,
                        _("%s gives NULL, and no other size gets a block either"),
                        CODE(judge, trial, 0));
    struct snapshot snapshot = snapshot_after(trial, trial->done);
    if (snapshot.dead_count > 0)
        assessment->tested |= RULE_BIT(RULE_RECLAIMS);
    bool can_drain = ends_by_freeing(trial) && snapshot.dead_count <= MOST_DEAD_DRAINED;
    const struct call *refused = judge_refusals(judge, trial, assessment);
    /* Not every size below the largest need be served. */
    if (refused != NULL && !profile_serves(&judge->executor, *refused))
        assessment->broken &= ~RULE_BIT(RULE_RECLAIMS);
    for (size_t i = 0; i <= snapshot.live_count && can_drain; i++)
        if (snapshot.gaps[i].newest != NULL && assessment_is_open(assessment, RULE_RECLAIMS))
            judge_gap(judge, sequence, &snapshot.gaps[i], assessment);
    snapshot_destroy(&snapshot);
}
