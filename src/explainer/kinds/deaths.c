/* Ends that no access to memory caused. */
#include "explainer/kinds/tellers.h"
#include "explainer/program/facts.h"
#include "explainer/wording/pen.h"
#include "explainer/wording/words.h"

#include <string.h>

void tell_division(FILE *headline, FILE *details, const struct story *story)
{
    (void)details, (void)story;
    fputs("the program divided a whole number by zero", headline);
}

void tell_assertion(FILE *headline, FILE *details, const struct story *story)
{
    (void)details;
    fprintf(headline, "%s is false", name_shown(story->finding->assertion.expression.bytes));
}

void tell_signal(FILE *headline, FILE *details, const struct story *story)
{
    (void)details;
    fprintf(headline, "the program was ended by SIG%s",
            or_empty(sigabbrev_np(story->finding->signal.number)));
}

void tell_hang(FILE *headline, FILE *details, const struct story *story)
{
    const struct hang_facts *hang = &story->finding->hang;
    fprintf(headline, "the program was still running after %g second%s", hang->seconds,
            hang->seconds == 1 ? "" : "s");
    for (size_t i = 0; i < hang->thread_count; i++) {
        const struct trail *trail =
            trail_of_backtrace(facts_backtrace(hang->threads[i].context), ROLE_PLAIN);
        if (trail == NULL)
            continue;
        fputs("\nanother thread is at ", details);
        pen_lead(details, trail);
        pen_excerpt(details, trail, false);
        pen_callers(details, trail, BLOCK_CALLERS);
    }
}
