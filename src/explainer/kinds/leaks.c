/* Blocks that were never freed. */
#include "explainer/evidence/handles.h"
#include "explainer/kinds/tellers.h"
#include "explainer/wording/pen.h"
#include "explainer/wording/words.h"

#include <string.h>

static void add_how_lost(FILE *out, const struct story *story)
{
    const struct leak_facts *leak = &story->finding->leak;
    const char *them = leak->blocks == 1 ? "it" : "them";
    const char *target = story->alloc != NULL ? story->alloc->allocation.target : NULL;
    const struct handle *handle = handle_of(story);
    if (leak->reachable_blocks == leak->blocks) {
        fprintf(out, "The program still had a pointer to %s when it ended.", them);
    } else if (handle != NULL && handle->releaser != NULL) {
        fprintf(out, "The program lost its last pointer to %s without calling %s.", them,
                handle->releaser);
    } else if (handle != NULL) {
        fprintf(out,
                "A library function allocated %s. Its manual says how to release what it returns.",
                them);
    } else if (leak->indirect_blocks > 0 && story->holder != NULL) {
        if (leak->indirect_blocks < leak->blocks)
            fprintf(out, "%zu of them", leak->indirect_blocks);
        else
            fputs(leak->blocks == 1 ? "It" : "They", out);
        fputs(" could be reached only through another lost block, allocated ", out);
        if (story->alloc != NULL &&
            place_same_line(lead_of(story->holder), lead_of(story->alloc))) {
            fputs("on this same line", out);
        } else {
            fprintf(out, "at %s", words_position(lead_of(story->holder)));
        }
        fputs(". Each block needs its own call to free: freeing one does not free those "
              "that it points to.",
              out);
    } else if (strpbrk(or_empty(target), ">.[") != NULL) {
        fprintf(out,
                "The pointer was stored in %s. Free it before it is overwritten, and "
                "before whatever holds it is freed.",
                name_shown(target));
    } else {
        fprintf(out, "The program lost its last pointer to %s without calling free.", them);
    }
}

void tell_leak(FILE *headline, FILE *details, const struct story *story)
{
    const struct leak_facts *leak = &story->finding->leak;
    const struct handle *handle = handle_opened(story);
    if (handle != NULL)
        fprintf(headline, "%zu %s %s never closed", leak->blocks,
                leak->blocks == 1 ? handle->noun : handle->nouns,
                leak->blocks == 1 ? "was" : "were");
    else
        fprintf(headline, "%zu byte%s in %zu block%s %s never freed", COUNTED(leak->bytes),
                COUNTED(leak->blocks), leak->bytes == 1 ? "was" : "were");
    if (story->alloc != NULL) {
        fputs(handle != NULL ? "\nopened at " : "\nallocated at ", details);
        pen_lead(details, story->alloc);
        pen_excerpt(details, story->alloc, true);
        pen_callers(details, story->alloc, FAULT_CALLERS);
    }
    if (handle != NULL)
        return;
    struct draft sentence;
    add_how_lost(draft_open(&sentence), story);
    fputs("\n", details);
    pen_wrap(details, 0, 0, draft_close(&sentence));
}
