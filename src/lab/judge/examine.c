#include "lab/judge/examine.h"

#include "lab/judge/checks.h"

static struct marks examine_plain(struct exam *exam, const struct sequence *sequence,
                                  unsigned wanted)
{
    struct marks marks = {.wanted = wanted};
    struct trial trial = bench_run(&exam->bench, sequence);
    check_ending(exam, &trial, &marks);
    check_answers(exam, &trial, &marks);
    check_policy(exam, &trial, &marks);
    check_map(exam, &trial, &marks);
    check_reclaims(exam, &trial, &marks);
    return marks;
}

static struct sequence played_as(const struct sequence *sequence, enum play play)
{
    struct sequence same = *sequence;
    same.play = play;
    return same;
}

/* The call that made the block that was harmed, or else the last, of those said to be larger than
 * was asked. */
static size_t overstated_call(const struct trial *trial)
{
    size_t found = trial->done;
    for (size_t i = 0; i < trial_answered(trial); i++) {
        const struct call *call = &trial->sequence->calls[i];
        if (trial->answers[i].bytes <= call_bytes(call))
            continue;
        if (call->block == trial->block && trial->mishap != MISHAP_NONE)
            return i;
        found = i;
    }
    return found;
}

/* What goes wrong only when blocks are used up to mem_get_size is that function's fault. */
static struct marks examine_measured(struct exam *exam, const struct sequence *sequence,
                                     unsigned wanted)
{
    struct marks marks = {.wanted = wanted};
    struct trial trial = bench_run(&exam->bench, sequence);
    if (trial.finished || trial.stage == STAGE_GET_SIZE || trial.done == sequence->count) {
        check_ending(exam, &trial, &marks);
        return marks;
    }
    size_t culprit = overstated_call(&trial);
    struct marks effects = {.wanted = ~RULE_BIT(RULE_REFUSES)};
    check_ending(exam, &trial, &effects);
    if (effects.broken == 0)
        return marks;
    const struct fault *effect = &effects.faults[__builtin_ctz(effects.broken)];
    struct fault *fault = marks_blame(
        &marks, RULE_APART, trial.done,
        "mem_get_size promises too much, such as %zu bytes for p%u. If they are all used, %s",
        trial.answers[culprit].bytes, sequence->calls[culprit].block, effect->message);
    fault->wrong = effect->wrong;
    fault->wrong_means = effect->wrong_means;
    fault->hint = "mem_get_size gives the bytes that the caller may use, without the header.";
    const struct sequence plain = played_as(sequence, PLAY_CHECKED);
    if (!bench_run(&exam->bench, &plain).finished)
        marks.broken = 0;
    return marks;
}

static const char *what_threads_did(const struct trial *trial)
{
    switch (trial->mishap) {
    case MISHAP_HUNG:
        return "a call never returns";
    case MISHAP_OUTSIDE:
        return "a block lies outside the allocator's memory";
    case MISHAP_OVERLAP:
        return "two live blocks overlap";
    case MISHAP_NONE:
    case MISHAP_EXITED:
        return "the allocator crashes";
    default:
        return "the contents of a live block change";
    }
}

/* What also goes wrong in one thread is another rule's fault. */
static struct marks examine_threaded(struct exam *exam, const struct sequence *sequence,
                                     unsigned wanted)
{
    struct marks marks = {.wanted = wanted};
    struct trial trial = bench_run(&exam->bench, sequence);
    if (!trial.finished && !bench_run_alone(&exam->bench, sequence).finished)
        return marks;
    marks.tested = RULE_BIT(RULE_THREADS);
    if (trial.finished)
        return marks;
    struct fault *fault = marks_blame(&marks, RULE_THREADS, sequence->count - 1,
                                      "with %d threads at once, %s. With one thread, all is well",
                                      PLAYER_THREADS, what_threads_did(&trial));
    fault->has_stack = trial.mishap <= MISHAP_EXITED;
    fault->hint = "hold one lock from before you first read the allocator's variables or headers "
                  "until after you last write them, and release it on every way out.";
    return marks;
}

struct marks examine(struct exam *exam, const struct sequence *sequence, unsigned wanted)
{
    if (sequence->play == PLAY_MEASURED)
        return examine_measured(exam, sequence, wanted);
    if (sequence->play == PLAY_THREADED)
        return examine_threaded(exam, sequence, wanted);
    return examine_plain(exam, sequence, wanted);
}
