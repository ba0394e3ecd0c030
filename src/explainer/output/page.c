#include "explainer/output/page.h"

#include "explainer/output/advice.h"
#include "explainer/program/library.h"
#include "explainer/wording/contents.h"
#include "explainer/wording/pen.h"
#include "explainer/wording/words.h"

#include <string.h>

/* These keep a report within 40 lines. */
enum { VALUE_LINES = 3, VALUES_WIDTH = 100 };

static void add_heading(FILE *out, const struct story *story)
{
    bool warning = story->finding->warning;
    pen_ink(out, warning ? INK_WARNING : INK_ERROR);
    fprintf(out, "heapguard: %s%s:", warning ? "warning: " : "", kind_title(story->finding->kind));
    pen_ink(out, INK_PLAIN);
    fputs(" ", out);
    pen_add(out, INK_STRONG, story->message);
    fputs("\n", out);
    if (question_is_from_child(&question))
        fprintf(out, "This happened in a child process, with pid %d.\n", question.process);
}

static void add_values(FILE *out, const struct story *story)
{
    size_t lines = 0;
    size_t column = 0;
    for (size_t i = 0; i < LINE_VARIABLES; i++) {
        const struct value *value = &story->values[i];
        if (value->state == VALUE_UNCERTAIN)
            continue;
        const char *item =
            string_format("%s = %s", name_shown(value->variable->name), contents_of(value, story));
        bool fits = lines > 0 && column + strlen(item) <= VALUES_WIDTH;
        if (!fits && lines == VALUE_LINES)
            break;
        fprintf(out, "%s%s", fits ? ", " : lines == 0 ? "  with " : ",\n       ", item);
        column = (fits ? column : strlen("  with ")) + strlen(item) + strlen(", ");
        lines += !fits;
    }
    if (lines > 0)
        fputs("\n", out);
}

static void add_fault(FILE *out, const struct story *story)
{
    const struct trail *fault = story->fault;
    fputs("\n", out);
    pen_lead(out, fault);
    pen_excerpt(out, fault, true);
    add_values(out, story);
    /* Code of the user's that has no lines, as in a library that was built without -g. */
    for (size_t i = 0; i < fault->lead && fault->role == ROLE_PLAIN; i++)
        if (fault->places[i].owner == OWNER_USER) {
            fprintf(out, "  the call got as far as %s\n", words_place(&fault->places[i]));
            break;
        }
    pen_callers(out, fault, FAULT_CALLERS);
}

static void add_discovery(FILE *out, const struct story *story)
{
    if (story->fault == NULL) {
        fputs("\nThe damage was found as the program ended. An earlier line did it.\n", out);
        return;
    }
    fputs("\nfound at ", out);
    pen_lead(out, story->fault);
    pen_excerpt(out, story->fault, false);
    fprintf(out, "  %s. An earlier line did it.\n",
            story->finding->context != NULL ? "The damage was found when this line crashed"
                                            : "This line only found the damage");
}

const char *page_of(const struct story *story)
{
    struct draft page;
    FILE *out = draft_open(&page);
    add_heading(out, story);
    if (story->was_warned_of) {
        fputs("\n", out);
        pen_wrap(out, 0, 0,
                 string_format("This is the mistake that the warning above is about, at %s. This "
                               "time the program could not go on.",
                               words_place(lead_of(story->fault))));
        fputs("\n", out);
        return draft_close(&page);
    }
    if (story->finding->evidence == EVIDENCE_DAMAGE)
        add_discovery(out, story);
    else if (story->fault != NULL && !finding_is_of_smashed_frame(story->finding))
        add_fault(out, story);
    fputs(story->details, out);
    if (story->hint_id != NULL) {
        fputs("\n", out);
        pen_add(out, INK_HINT, "hint:");
        fputs(" ", out);
        pen_wrap(out, strlen("hint: "), strlen("hint: "), story->hint);
    }
    fputs("\n", out);
    advice_add(out, story);
    pen_add(out, INK_FAINT,
            string_format("For an example of this mistake and its fix: heapguard explain %s",
                          kind_name(story->finding->kind)));
    fputs("\n\n", out);
    return draft_close(&page);
}
