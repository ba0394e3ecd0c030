#include "cli/grade/verdict.h"

#include "base/options.h"
#include "cli/complain.h"
#include "cli/grade/checker.h"
#include "cli/grade/compare.h"
#include "cli/results/verdict_line.h"
#include "cli/untrusted.h"
#include "protocol/conversation.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

enum { SIGNAL_STATUS = 128 };

static bool has_failed(const struct feedback *feedback)
{
    return feedback->reason.length > 0;
}

static int status_of(const struct run *run)
{
    return run->code + (run->ending == ENDED_BY_SIGNAL ? SIGNAL_STATUS : 0);
}

/* As a server is. */
static bool was_asked_to_stop(const struct run *run)
{
    return options.interrupt && run->ending == ENDED_BY_SIGNAL &&
           (run->code == SIGTERM || run->code == SIGINT);
}

static void judge_ending(struct feedback *feedback, const struct test *test,
                         struct capture *capture)
{
    const struct run *run = &capture->run;
    bool died = run->ending == ENDED_BY_SIGNAL;
    bool is_reported = died ? findings_first_error(&capture->findings) != NULL
                            : findings_have_hang(&capture->findings);
    if (run->ending == ENDED_BY_EXIT || is_reported || was_asked_to_stop(run) ||
        (died && status_of(run) == test->status))
        return;
    char *how = capture_ending(run, (unsigned)options.timeout);
    feedback_fail(feedback, "%s", how);
    if (died || run->ending == ENDED_BY_TIMEOUT)
        findings_insert(&capture->findings, capture->findings.count,
                        (struct log_entry){
                            .json = finding_of_ending(run, died ? "fatal-signal" : "hang", how)});
    free(how);
}

static void judge_ubsan_reports(struct feedback *feedback, const char *reports)
{
    if (reports == NULL || options.undefined == UNDEFINED_OFF)
        return;
    if (options.undefined == UNDEFINED_ERROR)
        feedback_fail(feedback, _("-fsanitize=undefined found undefined behaviour"));
    else
        feedback_note(feedback, _("warning: -fsanitize=undefined found undefined behaviour"));
    feedback_quote(feedback, reports, strlen(reports));
}

/* All but the answer. */
static void judge_conduct(struct feedback *feedback, const struct test *test,
                          struct capture *capture, const struct completeness *completeness)
{
    if (completeness->unchecked != NULL)
        feedback_fail(feedback, _("the program could not be checked: %s"), completeness->unchecked);
    feedback_add_findings(feedback, &capture->findings);
    judge_ubsan_reports(feedback, capture->ubsan_reports);
    judge_ending(feedback, test, capture);
    if (capture->findings.damaged && !has_failed(feedback))
        feedback_fail(feedback, _("the file of its findings is damaged. Is the disk full?"));
    if (!completeness->finished && !has_failed(feedback))
        feedback_fail(feedback, _("the program ended in a way that skips heapguard's last checks. "
                                  "Return from main, or call exit. For a server that gets SIGTERM, "
                                  "grade needs --interrupt"));
}

static enum output_answer judge_output(struct feedback *feedback, const struct test *test,
                                       const struct run *run)
{
    if (test->checker != NULL)
        return checker_judge(test->checker, run->out, feedback);
    if (test->output.bytes == NULL)
        return ANSWER_NOT_JUDGED;
    char lines[4 * KIB];
    struct text difference = TEXT_OVER(lines);
    size_t line = compare_output(test->output, run->out, &difference);
    if (line == 0)
        return ANSWER_RIGHT;
    feedback_fail(feedback, _("line %zu of the output is wrong"), line);
    text_add(&feedback->text, lines);
    return ANSWER_WRONG;
}

/* An error turns a status of 0 into ours. */
static bool judge_status(struct feedback *feedback, const struct test *test, const struct run *run,
                         bool clean)
{
    int status = !clean && status_of(run) == STATUS_FINDINGS ? EXIT_SUCCESS : status_of(run);
    if (test->status == STATUS_NOT_JUDGED && status != EXIT_SUCCESS && !was_asked_to_stop(run))
        feedback_note(feedback,
                      _("the exit status is %d, and was not compared. To ask for one, use "
                        "--status=N or NAME.status"),
                      status);
    if (test->status == STATUS_NOT_JUDGED || test->status == status ||
        test->status == status_of(run))
        return true;
    feedback_fail(feedback, _("the exit status is %d, and should be %d"), status, test->status);
    return false;
}

/* Tells whether the answer deserves its points. */
static bool judge_answer(struct feedback *feedback, const struct test *test,
                         const struct capture *capture, enum output_answer *output)
{
    const struct run *run = &capture->run;
    bool clean = !has_failed(feedback);
    if (run->ending > ENDED_BY_SIGNAL || findings_have_hang(&capture->findings)) {
        *output =
            test->checker != NULL || test->output.bytes != NULL ? ANSWER_WRONG : ANSWER_NOT_JUDGED;
        return false;
    }
    if (clean || run->ending == ENDED_BY_EXIT || was_asked_to_stop(run)) {
        *output = judge_output(feedback, test, run);
        return judge_status(feedback, test, run, clean) &&
               (*output == ANSWER_RIGHT || *output == ANSWER_NOT_JUDGED);
    }
    /* An error stopped it. It has no status of its own, and a difference would only show where its
     * output was cut short. */
    struct feedback unseen = {text_over((char[1]){0}, 1), text_over((char[1]){0}, 1)};
    *output = judge_output(&unseen, test, run);
    return *output == ANSWER_RIGHT;
}

static void add_notes(struct feedback *feedback, const struct run *run,
                      const struct completeness *completeness)
{
    if (completeness->only_tools && completeness->unchecked == NULL)
        feedback_note(feedback, _("warning: only the system's own programs were checked"));
    if (run->orphans > 0)
        feedback_note(feedback,
                      ngettext("ended %zu child that the program left running",
                               "ended %zu children that the program left running", run->orphans),
                      run->orphans);
    if (has_failed(feedback))
        feedback_add_end_of_stderr(feedback, run->err);
}

/* With no points, and nothing checked. */
static json_t *new_verdict(const struct test *test, const char *verdict, const char *reason,
                           const char *output)
{
    if (options.log[0] != '\0')
        report_forward(output);
    return json_pack("{si so ss so sb sn sb sb si so so}", "format", JSON_FORMAT, "test",
                     escaped_json(test->name), "verdict", verdict, "reason", escaped_json(reason),
                     "rebuilt", false, "checks", "output_right", false, "memory_clean", false,
                     "score", 0, "max_score", score_json(test->points), "output",
                     escaped_json(output));
}

static json_t *findings_of(const struct test *test, const struct findings *findings)
{
    json_t *lines = json_array();
    for (size_t i = 0; i < findings->count; i++) {
        json_t *finding = findings->each[i].json;
        if (finding != NULL) {
            json_object_set_new(finding, "test", escaped_json(test->name));
            json_array_append(lines, finding);
            finding_forward(finding);
        }
    }
    return lines;
}

json_t *verdict_reach(const struct test *test, struct capture *capture,
                      const struct completeness *completeness, unsigned memory_share)
{
    static const char *const checks[] = {
        [CHECKS_HEAP] = "heap", [CHECKS_REDUCED] = "reduced", [CHECKS_ALL] = "all"};
    static char reason[REASON_BYTES], text[FEEDBACK_BYTES];
    struct feedback feedback = {TEXT_OVER(reason), TEXT_OVER(text)};
    enum output_answer output = ANSWER_NOT_JUDGED;
    judge_conduct(&feedback, test, capture, completeness);
    bool clean = !has_failed(&feedback);
    bool right = judge_answer(&feedback, test, capture, &output);
    add_notes(&feedback, &capture->run, completeness);

    bool unchecked = completeness->unchecked != NULL || output == ANSWER_CHECKER_FAILED;
    unsigned earned = unchecked || !right ? 0 : ALL_POINTS - (clean ? 0 : memory_share);
    json_t *lines = findings_of(test, &capture->findings);
    json_t *verdict = new_verdict(test,
                                  unchecked               ? "unchecked"
                                  : has_failed(&feedback) ? "failed"
                                                          : "passed",
                                  reason, text);
    json_object_update_new(
        verdict,
        json_pack("{sb ss? so sb so so*}", "rebuilt", completeness->rebuilt, "checks",
                  checks[completeness->checks], "output_right",
                  output == ANSWER_NOT_JUDGED ? json_null() : json_boolean(output == ANSWER_RIGHT),
                  "memory_clean", clean, "score", score_json(test->points * earned / ALL_POINTS),
                  "hidden", test->hidden ? json_true() : NULL));
    json_array_append_new(lines, verdict);
    return lines;
}

json_t *verdict_without_run(const struct test *test, const char *verdict, const char *reason,
                            const char *details)
{
    char *output = formatted("heapguard: %s\n%s", reason, details);
    json_t *lines = json_pack("[o]", new_verdict(test, verdict, reason, output));
    free(output);
    return lines;
}
