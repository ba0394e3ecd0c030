#include "lab/judge/checks.h"

#include "lab/judge/layout.h"

static void check_alignment(const struct exam *exam, const struct trial *trial, size_t index,
                            struct marks *marks)
{
    size_t over = trial->answers[index].pointer % exam->alignment;
    if (over != 0 && call_bytes(&trial->sequence->calls[index]) < HUGE_REQUEST)
        marks_blame(marks, RULE_ALIGNED, index,
                    "%s gives an address that is %zu more than a multiple of %zu",
                    CODE(exam, trial, index), over, exam->alignment)
            ->hint = "round every size up to that multiple, and the size of a header too.";
}

/* An arena may be made somewhat larger than asked, to leave room for headers. */
static void check_total(const struct exam *exam, const struct trial *trial, struct marks *marks)
{
    struct layout layout = layout_after(trial, trial->done);
    size_t live = layout_live_bytes(&layout);
    layout_release(&layout);
    if (exam->profile.arena_bytes != 0 && live > 2 * exam->profile.arena_bytes)
        marks_blame(marks, RULE_REFUSES, trial->done - 1,
                    "%zu bytes are handed out, from an arena of %zu", live,
                    exam->profile.arena_bytes)
            ->hint = "when no free block is large enough, return NULL.";
}

void check_answers(const struct exam *exam, const struct trial *trial, struct marks *marks)
{
    size_t blocks = 0;
    for (size_t i = 0; i < trial_answered(trial); i++) {
        const struct call *call = &trial->sequence->calls[i];
        if (call_bytes(call) >= HUGE_REQUEST && trial->answers[i].made)
            marks->tested |= RULE_BIT(RULE_REFUSES);
        if (trial->answers[i].pointer == 0 || call_bytes(call) == 0)
            continue;
        check_alignment(exam, trial, i, marks);
        marks->tested |= RULE_BIT(RULE_ALIGNED) | RULE_BIT(RULE_INSIDE);
        if (i < trial->done && ++blocks > 1)
            marks->tested |= RULE_BIT(RULE_APART) | RULE_BIT(RULE_KEEPS_DATA);
        if (i < trial->done && call->kind == CALL_ZEROED)
            marks->tested |= RULE_BIT(RULE_ZEROES);
    }
    marks->tested |= RULE_BIT(RULE_SURVIVES);
    check_total(exam, trial, marks);
}
