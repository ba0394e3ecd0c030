/* Header sizes are unknown, so a hole's room is only known between two bounds, and a choice is
 * wrong only if it is wrong for any room between them. Whether neighbours merge is another rule's
 * business: so only the first request after some frees is judged, and only if no holes touch. */
#include "lab/judge/checks.h"

#include "lab/judge/layout.h"

struct hole {
    size_t least, most; /* room */
    size_t freed_at;    /* 0 for memory that was never handed out */
    uint32_t block;
    uintptr_t start;
};

struct choice {
    const struct exam *exam;
    struct layout layout;
    size_t size;
};

/* False if it is made of several parts. */
static bool hole_in(const struct choice *choice, const struct gap *gap, struct hole *hole)
{
    const struct profile *profile = &choice->exam->profile;
    const struct layout *layout = &choice->layout;
    bool at_edge = gap == layout->gaps || gap == layout->gaps + layout->live_count;
    size_t control_data = profile->arena_bytes - min_size(profile->largest, profile->arena_bytes);
    size_t doubt = profile->hole_doubt + (at_edge ? control_data : 0);
    size_t length = gap->bytes.end - min_size(gap->bytes.start, gap->bytes.end);
    *hole = (struct hole){length - min_size(doubt, length), length, .start = gap->bytes.start};
    if (gap->newest == NULL)
        return true;
    bool alone = gap->dead_count == 1 && range_length(gap->freed) >= hole->least;
    *hole = (struct hole){range_length(gap->freed), length, gap->newest->died, gap->newest->block,
                          gap->freed.start};
    return alone;
}

/* The holes that surely have room, and that come first in some order. */
struct rivals {
    struct hole smallest, largest, lowest, newest, oldest;
    size_t count;
};

static bool find_rivals(const struct choice *choice, struct rivals *rivals)
{
    *rivals = (struct rivals){0};
    for (size_t i = 0; i <= choice->layout.live_count; i++) {
        struct hole hole;
        if (!hole_in(choice, &choice->layout.gaps[i], &hole))
            return false;
        if (hole.least < choice->size + choice->exam->profile.hole_doubt)
            continue;
        if (rivals->count++ == 0)
            *rivals = (struct rivals){hole, hole, hole, hole, hole, 1};
        if (hole.most < rivals->smallest.most)
            rivals->smallest = hole;
        if (hole.least > rivals->largest.least)
            rivals->largest = hole;
        if (hole.freed_at > rivals->newest.freed_at)
            rivals->newest = hole;
        if (hole.freed_at < rivals->oldest.freed_at)
            rivals->oldest = hole;
    }
    return rivals->count > 0;
}

/* The hole that it should have had, or NULL. A free list may be in the order of addresses, or have
 * the newest or the oldest hole first. */
static const struct hole *better_hole(enum fit_policy fit, const struct rivals *rivals,
                                      const struct hole *chosen)
{
    if (fit == FIT_BEST)
        return chosen == NULL || rivals->smallest.most < chosen->least ? &rivals->smallest : NULL;
    if (fit == FIT_WORST)
        return chosen == NULL || rivals->largest.least > chosen->most ? &rivals->largest : NULL;
    bool is_first = chosen != NULL && (chosen->start <= rivals->lowest.start ||
                                       chosen->freed_at >= rivals->newest.freed_at ||
                                       chosen->freed_at <= rivals->oldest.freed_at);
    return is_first ? NULL : &rivals->lowest;
}

static struct phrase name_of(const struct hole *hole)
{
    if (hole == NULL)
        return phrase_of("NULL");
    return hole->block != 0
               ? phrase_of("the %zu bytes that p%u left", hole->least, hole->block)
               : phrase_of("the unused rest of the arena, about %zu bytes", hole->most);
}

static void judge_choice(const struct exam *exam, const struct trial *trial, size_t index,
                         enum fit_policy fit, struct marks *marks)
{
    static const char *const wanted[] = {"first", "smallest", "largest"};
    struct choice choice = {exam, layout_after(trial, index), trial->sequence->calls[index].size};
    uintptr_t pointer = trial->answers[index].pointer;
    const struct gap *gap = layout_gap_at(&choice.layout, pointer);
    struct rivals rivals;
    struct hole taken;
    if (find_rivals(&choice, &rivals) &&
        (pointer == 0 || (gap != NULL && hole_in(&choice, gap, &taken)))) {
        const struct hole *chosen = pointer != 0 ? &taken : NULL;
        const struct hole *better = better_hole(fit, &rivals, chosen);
        marks->tested |= RULE_BIT(RULE_POLICY);
        if (better != NULL)
            marks_blame(marks, RULE_POLICY, index,
                        "under %s fit, %s %s %s, but the %s hole with room is %s",
                        policy_names[fit], CODE(exam, trial, index),
                        chosen != NULL ? "takes from" : "gives", name_of(chosen).text, wanted[fit],
                        name_of(better).text)
                ->hint = "does the policy look at every free block, and does mem_alloc call the "
                         "one that mem_set_fit_handler was given?";
    }
    layout_release(&choice.layout);
}

/* Of a policy that has just been chosen. */
static void judge_death(const struct exam *exam, const struct trial *trial, struct marks *marks)
{
    const struct call *call = &trial->sequence->calls[trial->done];
    if (trial->finished || trial->stage != STAGE_CALL || trial->done == 0 ||
        trial->done == trial->sequence->count || call[-1].kind != CALL_POLICY ||
        call[-1].size == FIT_FIRST || call->kind != CALL_ALLOCATE ||
        call->size != exam->profile.hole_unit)
        return;
    marks_blame(marks, RULE_POLICY, trial->done, "under %s fit, %s does not come back",
                policy_names[call[-1].size], CODE(exam, trial, trial->done))
        ->has_stack = true;
}

void check_policy(const struct exam *exam, const struct trial *trial, struct marks *marks)
{
    const struct call *calls = trial->sequence->calls;
    const struct call *policy = NULL;
    bool has_freed = false;
    judge_death(exam, trial, marks);
    for (size_t i = 0; i < trial->done && marks_are_open(marks, RULE_POLICY); i++) {
        if (calls[i].kind == CALL_POLICY)
            policy = &calls[i];
        has_freed |= calls[i].kind == CALL_FREE;
        bool is_plain = calls[i].kind == CALL_ALLOCATE && calls[i].size - 1 < exam->profile.largest;
        if (calls[i].kind == CALL_INIT || (call_is_request(&calls[i]) && !is_plain))
            return;
        if (is_plain && has_freed) {
            if (policy != NULL)
                judge_choice(exam, trial, i, (enum fit_policy)policy->size, marks);
            return;
        }
    }
}
