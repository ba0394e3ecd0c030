/* Runs a sequence, and applies the checks that fit its mode. */
#include "lab/judge/checks.h"

#include "lab/judge/snapshot.h"

static void check_alignment(const struct judge *judge, const struct trial *trial, size_t index,
                            struct assessment *assessment)
{
    size_t over = trial->results[index].pointer % judge->alignment;
    if (over != 0 && call_bytes(&trial->sequence->calls[index]) < HUGE_REQUEST)
        assessment_fail(assessment, RULE_ALIGNED, index,
                        _("%s gives an address that is %zu more than a multiple of %zu"),
                        CODE(judge, trial, index), over, judge->alignment)
            ->hint = _("round every size up to that multiple, and the size of a header too.");
}

/* An arena may be made somewhat larger than asked, to leave room for headers. */
static void check_total(const struct judge *judge, const struct trial *trial,
                        struct assessment *assessment)
{
    struct snapshot snapshot = snapshot_after(trial, trial->done);
    size_t live = snapshot_live_bytes(&snapshot);
    snapshot_destroy(&snapshot);
    if (judge->profile.arena_bytes != 0 && live > 2 * judge->profile.arena_bytes)
        assessment_fail(assessment, RULE_REFUSES, trial->done - 1,
                        ngettext("%zu byte is handed out, from an arena of %zu",
                                 "%zu bytes are handed out, from an arena of %zu", live),
                        live, judge->profile.arena_bytes)
            ->hint = _("when no free block is large enough, return NULL.");
}

/* Aligned, refuses, and which rules the harness's own checks were put to. */
static void check_results(const struct judge *judge, const struct trial *trial,
                          struct assessment *assessment)
{
    size_t blocks = 0;
    for (size_t i = 0; i < trial_returned(trial); i++) {
        const struct call *call = &trial->sequence->calls[i];
        if (call_bytes(call) >= HUGE_REQUEST && trial->results[i].made)
            assessment->tested |= RULE_BIT(RULE_REFUSES);
        if (trial->results[i].pointer == 0 || call_bytes(call) == 0)
            continue;
        check_alignment(judge, trial, i, assessment);
        assessment->tested |= RULE_BIT(RULE_ALIGNED) | RULE_BIT(RULE_INSIDE);
        if (i < trial->done && ++blocks > 1)
            assessment->tested |= RULE_BIT(RULE_APART) | RULE_BIT(RULE_KEEPS_DATA);
        if (i < trial->done && call->kind == CALL_ZEROED)
            assessment->tested |= RULE_BIT(RULE_ZEROES);
    }
    assessment->tested |= RULE_BIT(RULE_SURVIVES);
    check_total(judge, trial, assessment);
}

static struct assessment examine_plain(struct judge *judge, const struct sequence *sequence,
                                       unsigned wanted)
{
    struct assessment assessment = {.wanted = wanted};
    struct trial trial = executor_run(&judge->executor, sequence);
    check_ending(judge, &trial, &assessment);
    check_results(judge, &trial, &assessment);
    check_policy(judge, &trial, &assessment);
    check_map(judge, &trial, &assessment);
    check_reclaims(judge, &trial, &assessment);
    return assessment;
}

/* The call that made the block that was harmed, or else the last, of those said to be larger than
 * was asked. */
static size_t overstated_call(const struct trial *trial)
{
    size_t found = trial->done;
    for (size_t i = 0; i < trial_returned(trial); i++) {
        const struct call *call = &trial->sequence->calls[i];
        if (trial->results[i].bytes <= call_bytes(call))
            continue;
        if (call->block == trial->block && trial->symptom != SYMPTOM_NONE)
            return i;
        found = i;
    }
    return found;
}

/* What goes wrong only when blocks are used up to mem_get_size is that function's fault. */
static struct assessment examine_measured(struct judge *judge, const struct sequence *sequence,
                                          unsigned wanted)
{
    struct assessment assessment = {.wanted = wanted};
    struct trial trial = executor_run(&judge->executor, sequence);
    if (trial.finished || trial.stage == STAGE_GET_SIZE || trial.done == sequence->count) {
        check_ending(judge, &trial, &assessment);
        return assessment;
    }
    size_t culprit = overstated_call(&trial);
    struct assessment effects = {.wanted = ~RULE_BIT(RULE_REFUSES)};
    check_ending(judge, &trial, &effects);
    if (effects.broken == 0)
        return assessment;
    const struct failure *effect = &effects.failures[__builtin_ctz(effects.broken)];
    struct failure *failure = assessment_fail(
        &assessment, RULE_APART, trial.done,
        ngettext("mem_get_size promises too much, such as %zu byte for p%u. If they are all used, "
                 "this goes wrong: %s",
                 "mem_get_size promises too much, such as %zu bytes for p%u. If they are all used, "
                 "this goes wrong: %s",
                 trial.results[culprit].bytes),
        trial.results[culprit].bytes, sequence->calls[culprit].block, effect->message);
    failure->wrong = effect->wrong;
    failure->wrong_means = effect->wrong_means;
    failure->hint = _("mem_get_size gives the bytes that the caller may use, without the header.");
    struct sequence plain = *sequence;
    plain.mode = MODE_CHECKED;
    if (!executor_run(&judge->executor, &plain).finished)
        assessment.broken = 0;
    return assessment;
}

_Static_assert(HARNESS_THREADS == 4, "the messages name the number");

static const char *what_threads_did(const struct trial *trial)
{
    switch (trial->symptom) {
    case SYMPTOM_HUNG:
        return _("with 4 threads at once, a call never returns. With one thread, all is well");
    case SYMPTOM_OUTSIDE:
        return _("with 4 threads at once, a block lies outside the allocator's memory. With one "
                 "thread, all is well");
    case SYMPTOM_OVERLAP:
        return _("with 4 threads at once, two live blocks overlap. With one thread, all is well");
    case SYMPTOM_NONE:
    case SYMPTOM_EXITED:
        return _("with 4 threads at once, the allocator crashes. With one thread, all is well");
    default:
        return _("with 4 threads at once, the contents of a live block change. With one thread, "
                 "all is well");
    }
}

/* What also goes wrong in one thread is another rule's fault. */
static struct assessment examine_threaded(struct judge *judge, const struct sequence *sequence,
                                          unsigned wanted)
{
    struct assessment assessment = {.wanted = wanted};
    struct trial trial = executor_run(&judge->executor, sequence);
    if (!trial.finished && !executor_run_alone(&judge->executor, sequence).finished)
        return assessment;
    assessment.tested = RULE_BIT(RULE_THREADS);
    if (trial.finished)
        return assessment;
    struct failure *failure = assessment_fail(&assessment, RULE_THREADS, sequence->count - 1, "%s",
                                              what_threads_did(&trial));
    failure->has_stack = trial.symptom <= SYMPTOM_EXITED;
    failure->hint =
        _("hold one lock from before you first read the allocator's variables or headers "
          "until after you last write them, and release it on every way out.");
    return assessment;
}

struct assessment examine(struct judge *judge, const struct sequence *sequence, unsigned wanted)
{
    if (sequence->mode == MODE_MEASURED)
        return examine_measured(judge, sequence, wanted);
    if (sequence->mode == MODE_THREADED)
        return examine_threaded(judge, sequence, wanted);
    return examine_plain(judge, sequence, wanted);
}
