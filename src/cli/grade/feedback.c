#include "cli/grade/feedback.h"

#include "cli/complain.h"
#include "protocol/kinds.h"

#include <string.h>

enum { STDERR_LINES = 10, STDERR_BYTES = 1000, QUOTED_BYTES = 2000 };
/* The rest of the feedback is kept for what follows the reports. */
enum { REPORT_BYTES = FEEDBACK_BYTES * 3 / 4 };

static PRINTF_LIKE(3, 0) void add_sentence(struct feedback *feedback, bool fails,
                                           const char *format, va_list arguments)
{
    char sentence[REASON_BYTES];
    struct text text = TEXT_OVER(sentence);
    text_vformat(&text, format, arguments);
    if (fails && feedback->reason.length == 0)
        text_add(&feedback->reason, sentence);
    text_format(&feedback->text, "heapguard: %s\n", sentence);
}

void feedback_fail(struct feedback *feedback, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_sentence(feedback, true, format, arguments);
    va_end(arguments);
}

void feedback_note(struct feedback *feedback, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_sentence(feedback, false, format, arguments);
    va_end(arguments);
}

void feedback_add_findings(struct feedback *feedback, const struct findings *findings)
{
    const json_t *error = findings_first_error(findings);
    const char *name = finding_string(error, "kind");
    enum kind kind = kind_named(name, strlen(name));
    if (error != NULL && feedback->reason.length == 0)
        text_format(&feedback->reason, _("%s: %s"), kind != KIND_COUNT ? _(kind_title(kind)) : name,
                    finding_string(error, "message"));
    size_t left_out = 0;
    for (size_t i = 0; i < findings->count; i++) {
        const char *report = findings->each[i].text != NULL ? findings->each[i].text : "";
        if (feedback->text.length + strlen(report) > REPORT_BYTES)
            left_out++;
        else
            text_add(&feedback->text, report);
    }
    if (left_out > 0)
        feedback_note(
            feedback,
            ngettext("%zu more report not shown.\n", "%zu more reports not shown.\n", left_out),
            left_out);
}

void feedback_quote(struct feedback *feedback, const char *bytes, size_t count)
{
    for (const char *end = bytes + min_size(count, QUOTED_BYTES); bytes < end; bytes++) {
        const char *newline = memchr(bytes, '\n', (size_t)(end - bytes)) ?: end;
        text_add(&feedback->text, "  ");
        text_add_escaped(&feedback->text, bytes, (size_t)(newline - bytes));
        text_add(&feedback->text, "\n");
        bytes = newline;
    }
    text_add(&feedback->text, count > QUOTED_BYTES ? "  ...\n" : "");
}

void feedback_add_end_of_stderr(struct feedback *feedback, struct text err)
{
    const char *end = err.bytes + err.length, *start = end;
    for (int lines = 0; start > err.bytes && end - start < STDERR_BYTES; start--)
        if (start[-1] == '\n' && start != end && ++lines == STDERR_LINES)
            break;
    if (start == end)
        return;
    text_add(&feedback->text,
             start > err.bytes ? _("The end of its stderr:\n") : _("Its stderr:\n"));
    feedback_quote(feedback, start, (size_t)(end - start));
}
