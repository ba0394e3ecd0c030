/* Header sizes are unknown, so a hole's room is only known between two bounds, and a choice is
 * wrong only if it is wrong for any room between them. Whether neighbours merge is another rule's
 * business: so only the first request after some frees is judged, and only if no holes touch. */
#include "lab/judge/checks.h"

#include "lab/judge/snapshot.h"

struct bounded_hole {
    size_t least, most; /* room */
    size_t freed_at;    /* 0 for memory that was never handed out */
    uint32_t block;
    uintptr_t start;
};

struct fit_choice {
    const struct judge *judge;
    struct snapshot snapshot;
    size_t size;
};

/* False if it is made of several parts. */
static bool hole_in(const struct fit_choice *choice, const struct gap *gap,
                    struct bounded_hole *hole)
{
    const struct profile *profile = &choice->judge->profile;
    const struct snapshot *snapshot = &choice->snapshot;
    bool at_edge = gap == snapshot->gaps || gap == snapshot->gaps + snapshot->live_count;
    size_t control_data = profile->arena_bytes - min_size(profile->largest, profile->arena_bytes);
    size_t error = profile->hole_error + (at_edge ? control_data : 0);
    size_t length = gap->bytes.end - min_size(gap->bytes.start, gap->bytes.end);
    *hole =
        (struct bounded_hole){length - min_size(error, length), length, .start = gap->bytes.start};
    if (gap->newest == NULL)
        return true;
    bool alone = gap->dead_count == 1 && range_length(gap->freed) >= hole->least;
    *hole = (struct bounded_hole){range_length(gap->freed), length, gap->newest->died,
                                  gap->newest->block, gap->freed.start};
    return alone;
}

/* The holes that surely have room, and that come first in some order. */
struct candidates {
    struct bounded_hole smallest, largest, lowest, newest, oldest;
    size_t count;
};

static bool find_candidates(const struct fit_choice *choice, struct candidates *candidates)
{
    *candidates = (struct candidates){0};
    for (size_t i = 0; i <= choice->snapshot.live_count; i++) {
        struct bounded_hole hole;
        if (!hole_in(choice, &choice->snapshot.gaps[i], &hole))
            return false;
        if (hole.least < choice->size + choice->judge->profile.hole_error)
            continue;
        if (candidates->count++ == 0)
            *candidates = (struct candidates){hole, hole, hole, hole, hole, 1};
        if (hole.most < candidates->smallest.most)
            candidates->smallest = hole;
        if (hole.least > candidates->largest.least)
            candidates->largest = hole;
        if (hole.freed_at > candidates->newest.freed_at)
            candidates->newest = hole;
        if (hole.freed_at < candidates->oldest.freed_at)
            candidates->oldest = hole;
    }
    return candidates->count > 0;
}

/* The hole that it should have had, or NULL. A free list may be in the order of addresses, or have
 * the newest or the oldest hole first. */
static const struct bounded_hole *better_hole(enum fit_policy fit,
                                              const struct candidates *candidates,
                                              const struct bounded_hole *chosen)
{
    if (fit == FIT_BEST)
        return chosen == NULL || candidates->smallest.most < chosen->least ? &candidates->smallest
                                                                           : NULL;
    if (fit == FIT_WORST)
        return chosen == NULL || candidates->largest.least > chosen->most ? &candidates->largest
                                                                          : NULL;
    bool is_first = chosen != NULL && (chosen->start <= candidates->lowest.start ||
                                       chosen->freed_at >= candidates->newest.freed_at ||
                                       chosen->freed_at <= candidates->oldest.freed_at);
    return is_first ? NULL : &candidates->lowest;
}

static struct phrase what_it_did(const char *policy, const char *code,
                                 const struct bounded_hole *hole)
{
    if (hole == NULL)
        return phrase_of(_("under %s fit, %s gives NULL"), policy, code);
    if (hole->block == 0)
        return phrase_of(
            ngettext("under %s fit, %s takes from the unused rest of the arena, about %zu byte",
                     "under %s fit, %s takes from the unused rest of the arena, about %zu bytes",
                     hole->most),
            policy, code, hole->most);
    return phrase_of(ngettext("under %s fit, %s takes from the %zu byte that p%u left",
                              "under %s fit, %s takes from the %zu bytes that p%u left",
                              hole->least),
                     policy, code, hole->least, hole->block);
}

static struct phrase what_was_right(const struct bounded_hole *hole)
{
    if (hole->block == 0)
        return phrase_of(
            ngettext("It should take from the unused rest of the arena, about %zu byte",
                     "It should take from the unused rest of the arena, about %zu bytes",
                     hole->most),
            hole->most);
    return phrase_of(ngettext("It should take from the %zu byte that p%u left",
                              "It should take from the %zu bytes that p%u left", hole->least),
                     hole->least, hole->block);
}

static void judge_choice(const struct judge *judge, const struct trial *trial, size_t index,
                         enum fit_policy fit, struct assessment *assessment)
{
    static const char *const reasons[] = {N_("That is the first hole with room"),
                                          N_("That is the smallest hole with room"),
                                          N_("That is the largest hole with room")};
    struct fit_choice choice = {judge, snapshot_after(trial, index),
                                trial->sequence->calls[index].size};
    uintptr_t pointer = trial->results[index].pointer;
    const struct gap *gap = snapshot_gap_at(&choice.snapshot, pointer);
    struct candidates candidates;
    struct bounded_hole taken;
    if (find_candidates(&choice, &candidates) &&
        (pointer == 0 || (gap != NULL && hole_in(&choice, gap, &taken)))) {
        const struct bounded_hole *chosen = pointer != 0 ? &taken : NULL;
        const struct bounded_hole *better = better_hole(fit, &candidates, chosen);
        assessment->tested |= RULE_BIT(RULE_POLICY);
        if (better != NULL)
            assessment_fail(assessment, RULE_POLICY, index, "%s. %s. %s",
                            what_it_did(policy_names[fit], CODE(judge, trial, index), chosen).text,
                            what_was_right(better).text, _(reasons[fit]))
                ->hint = _("does the policy look at every free block, and does mem_alloc call the "
                           "one that mem_set_fit_handler was given?");
    }
    snapshot_destroy(&choice.snapshot);
}

/* Of a policy that has just been chosen. */
static void judge_death(const struct judge *judge, const struct trial *trial,
                        struct assessment *assessment)
{
    const struct call *call = &trial->sequence->calls[trial->done];
    if (trial->finished || trial->stage != STAGE_CALL || trial->done == 0 ||
        trial->done == trial->sequence->count || call[-1].kind != CALL_POLICY ||
        call[-1].size == FIT_FIRST || call->kind != CALL_ALLOCATE ||
        call->size != judge->profile.hole_unit)
        return;
    assessment_fail(assessment, RULE_POLICY, trial->done, _("under %s fit, %s does not come back"),
                    policy_names[call[-1].size], CODE(judge, trial, trial->done))
        ->has_stack = true;
}

void check_policy(const struct judge *judge, const struct trial *trial,
                  struct assessment *assessment)
{
    const struct call *calls = trial->sequence->calls;
    const struct call *policy = NULL;
    bool has_freed = false;
    judge_death(judge, trial, assessment);
    for (size_t i = 0; i < trial->done && assessment_is_open(assessment, RULE_POLICY); i++) {
        if (calls[i].kind == CALL_POLICY)
            policy = &calls[i];
        has_freed |= calls[i].kind == CALL_FREE;
        bool is_plain =
            calls[i].kind == CALL_ALLOCATE && calls[i].size - 1 < judge->profile.largest;
        if (calls[i].kind == CALL_INIT || (call_is_request(&calls[i]) && !is_plain))
            return;
        if (is_plain && has_freed) {
            if (policy != NULL)
                judge_choice(judge, trial, i, (enum fit_policy)policy->size, assessment);
            return;
        }
    }
}
