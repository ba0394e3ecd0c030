/* Two signs that freed memory is lost: a request fails though there must be room, or the memory of
 * a freed block is never handed out again, however much is asked for. */
#include "lab/judge/checks.h"

#include "lab/judge/layout.h"

/* A buddy allocator needs a run this many times as long as a block to be sure of holding one. */
enum { BUDDY_FACTOR = 4, HEADER_ROOM = 64, MOST_REFUSALS_JUDGED = 16 };

enum { MOST_DEAD_DRAINED = 16, LEAST_TO_CONCLUDE = 100, SMALLER = 4 };

#define MERGE_HINT                                                                                 \
    "merge a freed block with the free block before it and with the one after it, and count the "  \
    "header that goes away."

static bool was_served_before(const struct trial *trial, size_t index)
{
    for (size_t i = 0; i < index; i++)
        if (call_bytes(&trial->sequence->calls[i]) == call_bytes(&trial->sequence->calls[index]) &&
            trial->answers[i].pointer != 0)
            return true;
    return false;
}

/* A block that was resized may own more than it shows: no rule makes it give up the rest. */
static size_t longest_freed_run(const struct trial *trial, const struct layout *layout)
{
    size_t longest = 0;
    for (size_t i = 0; i <= layout->live_count; i++)
        if (i == 0 || trial->sequence->calls[layout->live[i - 1].born - 1].kind != CALL_RESIZE)
            longest = max_size(longest, range_length(layout->gaps[i].freed));
    return longest;
}

/* Blames a request that failed, if there was room. */
static void judge_refusal(const struct exam *exam, const struct trial *trial, size_t index,
                          struct marks *marks)
{
    const struct profile *profile = &exam->profile;
    size_t size = call_bytes(&trial->sequence->calls[index]);
    struct layout layout = layout_after(trial, index);
    size_t run = longest_freed_run(trial, &layout);
    bool is_empty =
        layout.live_count == 0 && (profile->must_merge || was_served_before(trial, index));
    if (is_empty && layout.dead_count == 0)
        marks_blame(marks, RULE_RECLAIMS, index,
                    "%s gives NULL with nothing allocated, but succeeds as the first call",
                    CODE(exam, trial, index))
            ->hint = "starting anew has to reset every variable, and a request that fails must "
                     "change nothing.";
    else if (is_empty)
        marks_blame(marks, RULE_RECLAIMS, index,
                    "%s gives NULL when all has been freed, but succeeds as the first call",
                    CODE(exam, trial, index))
            ->hint = profile->must_merge ? MERGE_HINT : NULL;
    else if (profile->must_merge && profile->splits && run / BUDDY_FACTOR >= size + HEADER_ROOM)
        marks_blame(marks, RULE_RECLAIMS, index,
                    "%s gives NULL, though freed neighbours make %zu bytes in a row",
                    CODE(exam, trial, index), run)
            ->hint = MERGE_HINT;
    layout_release(&layout);
}

/* Returns the request that it blamed, or NULL. */
static const struct call *judge_refusals(const struct exam *exam, const struct trial *trial,
                                         struct marks *marks)
{
    size_t judged = 0;
    for (size_t i = 0; i < trial->done && judged < MOST_REFUSALS_JUDGED; i++) {
        const struct call *call = &trial->sequence->calls[i];
        if (!call_is_request(call) || call->kind == CALL_RESIZE || trial->answers[i].pointer != 0 ||
            call_bytes(call) - 1 >= exam->profile.largest)
            continue;
        judged++;
        judge_refusal(exam, trial, i, marks);
        if (!marks_are_open(marks, RULE_RECLAIMS))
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
        if (trial->answers[each].obtained < trial->answers[each - 1].obtained)
            return false;
    return trial->finished && i == trial->done;
}

/* A second, smaller size, for an allocator that looks only among blocks that are sure to fit. */
static void judge_gap(struct exam *exam, const struct sequence *sequence, const struct gap *gap,
                      struct marks *marks)
{
    size_t size = range_length(gap->newest->bytes);
    struct drain same = bench_drain(&exam->bench, sequence, gap->freed, size);
    bool kept_growing = same.growths > 1 && same.requests >= LEAST_TO_CONCLUDE;
    if (same.reused || (!same.ran_out && !kept_growing) ||
        bench_drain(&exam->bench, sequence, gap->freed, max_size(size / SMALLER, 1)).reused)
        return;
    marks_blame(marks, RULE_RECLAIMS, sequence->count - 1,
                "the memory that p%u left is not used again: %zu more requests for %zu byte%s went "
                "elsewhere, %s",
                gap->newest->block, same.requests, COUNTED(size),
                same.ran_out ? "and the next gave NULL" : "and the heap kept growing")
        ->hint = "a freed block has to be put where a later search finds it, and no other free "
                 "block may drop out of the list on the way.";
}

void check_reclaims(struct exam *exam, const struct trial *trial, struct marks *marks)
{
    if (!marks_are_open(marks, RULE_RECLAIMS) || trial->done == 0)
        return;
    const struct sequence *sequence = trial->sequence;
    if (exam->profile.largest == 0 && sequence->calls[0].kind == CALL_ALLOCATE &&
        sequence->calls[0].size - 1 < HEADER_ROOM && trial->answers[0].pointer == 0)
        marks_blame(marks, RULE_RECLAIMS, 0, "%s gives NULL, and no other size gets a block either",
                    CODE(exam, trial, 0));
    struct layout layout = layout_after(trial, trial->done);
    if (layout.dead_count > 0)
        marks->tested |= RULE_BIT(RULE_RECLAIMS);
    bool can_drain = ends_by_freeing(trial) && layout.dead_count <= MOST_DEAD_DRAINED;
    const struct call *refused = judge_refusals(exam, trial, marks);
    /* Not every size below the largest need be served. */
    if (refused != NULL && !profile_serves(&exam->bench, *refused))
        marks->broken &= ~RULE_BIT(RULE_RECLAIMS);
    for (size_t i = 0; i <= layout.live_count && can_drain; i++)
        if (layout.gaps[i].newest != NULL && marks_are_open(marks, RULE_RECLAIMS))
            judge_gap(exam, sequence, &layout.gaps[i], marks);
    layout_release(&layout);
}
