#include "explainer/output/page.h"

#include "explainer/output/advice.h"
#include "explainer/output/editor_line.h"
#include "explainer/program/runtime.h"
#include "explainer/wording/contents.h"
#include "explainer/wording/style.h"
#include "explainer/wording/threads.h"
#include "explainer/wording/words.h"

#include <string.h>

/* These keep a report within 40 lines. */
enum { VALUE_LINES = 3, VALUES_WIDTH = 100 };

static void add_heading(FILE *out, const struct diagnosis *diagnosis)
{
    bool warning = diagnosis->finding->warning;
    style_set(out, warning ? INK_WARNING : INK_ERROR);
    fprintf(out, warning ? _("heapguard: warning: %s:") : _("heapguard: %s:"),
            _(kind_title(diagnosis->finding->kind)));
    style_set(out, INK_PLAIN);
    fputs(" ", out);
    style_add(out, INK_STRONG, diagnosis->message);
    fputs("\n", out);
    if (question_is_from_child(&question))
        style_wrap(
            out, 0, 0,
            string_format(_("This happened in a child process, with pid %d."), question.process));
}

static void add_values(FILE *out, const struct diagnosis *diagnosis)
{
    /* TRANSLATORS: A list such as "i = 5, n = 5", which stands under a line of the program. */
    const char *format = _("with %s");
    size_t indent = strlen("  ") + style_width(format) - strlen("%s");
    const char *list = NULL;
    size_t lines = 0;
    size_t column = 0;
    for (size_t i = 0; i < LINE_VARIABLES; i++) {
        const struct value *value = &diagnosis->values[i];
        if (value->state == VALUE_UNCERTAIN)
            continue;
        const char *item = string_format("%s = %s", name_shown(value->variable->name),
                                         contents_of(value, diagnosis));
        bool fits = lines > 0 && column + style_width(item) <= VALUES_WIDTH;
        if (!fits && lines == VALUE_LINES)
            break;
        list = lines == 0 ? item
               : fits     ? string_format("%s, %s", list, item)
                          : string_format("%s,\n%*s%s", list, (int)indent, "", item);
        column = (fits ? column : indent) + style_width(item) + strlen(", ");
        lines += !fits;
    }
    if (list != NULL)
        style_note(out, format, list);
}

static void add_fault(FILE *out, const struct diagnosis *diagnosis)
{
    const struct stack *fault = diagnosis->fault;
    fputs("\n", out);
    fprintf(out, "%s\n", style_site(fault));
    style_excerpt(out, fault, true);
    add_values(out, diagnosis);
    /* Code of the user's that has no lines, as in a library that was built without -g. */
    for (size_t i = 0; i < fault->lead && fault->role == ROLE_PLAIN; i++)
        if (fault->locations[i].owner == OWNER_USER) {
            style_note(out, _("the call got as far as %s"), words_location(&fault->locations[i]));
            break;
        }
    style_callers(out, fault, FAULT_CALLERS);
}

static void add_discovery(FILE *out, const struct diagnosis *diagnosis)
{
    if (diagnosis->fault == NULL) {
        fprintf(out, "\n%s\n",
                _("The damage was found as the program ended. An earlier line did it."));
        return;
    }
    fprintf(out, "\n%s\n", string_format(_("found at %s"), style_site(diagnosis->fault)));
    style_excerpt(out, diagnosis->fault, false);
    style_note(out, diagnosis->finding->context != NULL
                        ? _("The damage was found when this line crashed. An earlier line did it.")
                        : _("This line only found the damage. An earlier line did it."));
}

const char *page_of(const struct diagnosis *diagnosis)
{
    struct draft page;
    FILE *out = draft_open(&page);
    add_heading(out, diagnosis);
    if (diagnosis->was_warned_of) {
        fputs("\n", out);
        style_wrap(
            out, 0, 0,
            string_format(_("This is the mistake that the warning above is about, at %s. This "
                            "time the program could not go on."),
                          words_location(lead_of(diagnosis->fault))));
        fputs("\n", out);
        return draft_close(&page);
    }
    if (diagnosis->finding->evidence == EVIDENCE_DAMAGE)
        add_discovery(out, diagnosis);
    else if (diagnosis->fault != NULL && !finding_is_of_smashed_frame(diagnosis->finding))
        add_fault(out, diagnosis);
    fputs(diagnosis->details, out);
    threads_add_owners(out, diagnosis);
    if (diagnosis->hint_id != NULL) {
        fputs("\n", out);
        style_add(out, INK_HINT, _("hint:"));
        fputs(" ", out);
        size_t indent = style_width(_("hint:")) + 1;
        style_wrap(out, indent, indent, diagnosis->hint);
    }
    fputs("\n", out);
    advice_add(out, diagnosis);
    style_add(out, INK_FAINT,
              string_format(_("For an example of this mistake and its fix: heapguard explain %s"),
                            kind_name(diagnosis->finding->kind)));
    fputs("\n\n", out);
    if (question.wants_editor_line)
        fputs(editor_line_of(diagnosis), out);
    return draft_close(&page);
}
