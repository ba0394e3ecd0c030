#include "cli/grade/verdict.h"

#include "base/options.h"
#include "cli/grade/compare.h"
#include "protocol/kinds.h"

#include <stdlib.h>
#include <string.h>

#define UNCHECKED "the program could not be checked: %s"

enum { SIGNAL_STATUS = 128, STDERR_LINES = 10, STDERR_BYTES = 1000 };
/* The rest of the feedback is kept for what follows the reports. */
enum { REPORT_BYTES = FEEDBACK_BYTES * 3 / 4 };

struct judging {
    struct text reason, feedback;
    size_t details;
};

static bool is_sound(const struct judging *judging)
{
    return judging->reason.length == 0;
}

/* Starts a paragraph of the feedback. The first gives the reason. */
static PRINTF_LIKE(2, 3) void object(struct judging *judging, const char *format, ...)
{
    char sentence[REASON_BYTES];
    struct text text = TEXT_OVER(sentence);
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&text, format, arguments);
    va_end(arguments);
    bool is_first = judging->feedback.length == 0 && is_sound(judging);
    if (is_sound(judging))
        text_add(&judging->reason, sentence);
    text_format(&judging->feedback, "heapguard: %s\n", sentence);
    if (is_first)
        judging->details = judging->feedback.length;
}

static void judge_findings(struct judging *judging, const struct findings *findings)
{
    const json_t *error = findings_first_error(findings);
    const char *name = finding_string(error, "kind");
    enum kind kind = kind_named(name, strlen(name));
    if (error != NULL && is_sound(judging))
        text_format(&judging->reason, "%s: %s", kind != KIND_COUNT ? kind_title(kind) : name,
                    finding_string(error, "message"));
    size_t left_out = 0;
    for (size_t i = 0; i < findings->count; i++) {
        const char *report = findings->each[i].text != NULL ? findings->each[i].text : "";
        if (judging->feedback.length + strlen(report) > REPORT_BYTES)
            left_out++;
        else
            text_add(&judging->feedback, report);
    }
    if (left_out > 0)
        text_format(&judging->feedback, "heapguard: %zu more report%s not shown.\n\n",
                    COUNTED(left_out));
}

static int status_of(const struct run *run)
{
    return run->code + (run->ending == ENDED_BY_SIGNAL ? SIGNAL_STATUS : 0);
}

static void judge_ending(struct judging *judging, const struct test *test, struct checked *checked)
{
    const struct run *run = &checked->run;
    bool died = run->ending == ENDED_BY_SIGNAL;
    bool is_told = died ? findings_first_error(&checked->findings) != NULL
                        : findings_have(&checked->findings, "hang");
    if (run->ending == ENDED_BY_EXIT || is_told || (died && status_of(run) == test->status))
        return;
    char *how = checked_ending(run, (unsigned)options.timeout);
    object(judging, "%s", how);
    if (died || run->ending == ENDED_BY_TIMEOUT)
        findings_insert(&checked->findings, checked->findings.count,
                        (struct log_entry){
                            .json = finding_of_ending(run, died ? "fatal-signal" : "hang", how)});
    free(how);
}

static void judge_output(struct judging *judging, const struct test *test, const struct run *run)
{
    char lines[2 * KIB];
    struct text difference = TEXT_OVER(lines);
    size_t line =
        test->output.bytes != NULL ? compare_output(test->output, run->out, &difference) : 0;
    if (line != 0) {
        object(judging, "line %zu of the output is wrong", line);
        text_add(&judging->feedback, lines);
    }
}

static void add_end_of_stderr(struct text *feedback, struct text err)
{
    const char *end = err.bytes + err.length, *start = end;
    for (int lines = 0; start > err.bytes && end - start < STDERR_BYTES; start--)
        if (start[-1] == '\n' && start != end && ++lines == STDERR_LINES)
            break;
    if (start == end)
        return;
    text_format(feedback, "%s:\n", start > err.bytes ? "The end of its stderr" : "Its stderr");
    while (start < end) {
        const char *newline = memchr(start, '\n', (size_t)(end - start));
        size_t length = (size_t)((newline != NULL ? newline : end) - start);
        text_add(feedback, "  ");
        text_add_escaped(feedback, start, length);
        text_add(feedback, "\n");
        start += length + (newline != NULL);
    }
}

void verdict_reach(struct run_verdict *verdict, const struct test *test, struct checked *checked,
                   const struct completeness *completeness)
{
    struct judging judging = {TEXT_OVER(verdict->reason), TEXT_OVER(verdict->feedback), 0};
    const struct run *run = &checked->run;
    if (completeness->unchecked != NULL)
        object(&judging, UNCHECKED, completeness->unchecked);
    judge_findings(&judging, &checked->findings);
    judge_ending(&judging, test, checked);
    if (checked->findings.damaged && is_sound(&judging))
        object(&judging, "the file of its findings is damaged. Is the disk full?");
    if (!completeness->finished && is_sound(&judging))
        object(&judging, "the program ended in a way that skips heapguard's last checks. "
                         "Return from main, or call exit");
    /* An error changes the status, and one that stops the program cuts its output short. */
    bool had_no_error = is_sound(&judging);
    if (had_no_error ||
        (run->ending == ENDED_BY_EXIT && !findings_have(&checked->findings, "hang")))
        judge_output(&judging, test, run);
    if (had_no_error && test->status != STATUS_NOT_JUDGED && status_of(run) != test->status)
        object(&judging, "the exit status is %d, and should be %d", status_of(run), test->status);
    if (completeness->only_tools && completeness->unchecked == NULL)
        text_add(&judging.feedback,
                 "heapguard: warning: only the system's own programs were checked\n");
    if (run->strays > 0)
        text_format(&judging.feedback,
                    "heapguard: ended %zu child%s that the program left running\n", run->strays,
                    run->strays == 1 ? "" : "ren");
    if (!is_sound(&judging))
        add_end_of_stderr(&judging.feedback, run->err);
    verdict->details = judging.details;
    verdict->mark = completeness->unchecked != NULL ? VERDICT_UNCHECKED
                    : is_sound(&judging)            ? VERDICT_PASSED
                                                    : VERDICT_FAILED;
}

void verdict_refuse(struct run_verdict *verdict, const char *why)
{
    struct judging judging = {TEXT_OVER(verdict->reason), TEXT_OVER(verdict->feedback), 0};
    object(&judging, UNCHECKED, why);
    verdict->details = judging.details;
    verdict->mark = VERDICT_UNCHECKED;
}
