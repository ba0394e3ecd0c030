/* Descriptors that were left open. */
#include "explainer/kinds/tellers.h"
#include "explainer/wording/pen.h"
#include "explainer/wording/words.h"

void tell_descriptor(FILE *headline, FILE *details, const struct story *story)
{
    const struct descriptor_facts *descriptor = &story->finding->descriptor;
    fprintf(headline, "descriptor %d, for %s, was never closed", descriptor->number,
            words_path(descriptor->path.bytes));
    if (story->alloc == NULL)
        return;
    fputs("\nopened at ", details);
    pen_lead(details, story->alloc);
    pen_excerpt(details, story->alloc, true);
    pen_callers(details, story->alloc, FAULT_CALLERS);
}
