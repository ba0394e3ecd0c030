#include "cli/grade/summary.h"

#include "base/options.h"
#include "cli/complain.h"
#include "cli/flags.h"
#include "cli/results/results.h"
#include "cli/results/verdict_line.h"
#include "cli/untrusted.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static struct {
    size_t runs, passed, uncompared;
    size_t all_checks, reduced_checks, heap_checks;
    size_t submissions, flawless;
    struct score score;
    char *refusal; /* on the first run that was not checked, or NULL */
} sum;

static bool after_empty_line;

/* Returns the verdict, as a student may see it. */
static json_t *count_run(json_t *lines, double seconds)
{
    json_t *verdict = verdict_for_student(json_array_get(lines, json_array_size(lines) - 1));
    const char *checks = finding_string(verdict, "checks");
    sum.runs++;
    sum.passed += verdict_is(verdict, "passed");
    sum.uncompared += json_is_null(json_object_get(verdict, "output_right"));
    sum.all_checks += strcmp(checks, "all") == 0;
    sum.reduced_checks += strcmp(checks, "reduced") == 0;
    sum.heap_checks += strcmp(checks, "heap") == 0;
    score_add(&sum.score, verdict_score(verdict));
    if (verdict_is(verdict, "unchecked") && sum.refusal == NULL) {
        const char *name = finding_string(verdict, "submission");
        sum.refusal = formatted("%s%s%s", name, name[0] != '\0' ? ": " : "",
                                finding_string(verdict, "reason"));
    }
    results_add_run(lines, seconds);
    return verdict;
}

static void print_heading(bool passed, const char *name, const char *sentence)
{
    bool colored = options_want_color(isatty(STDOUT_FILENO));
    char *raw =
        sentence[0] != '\0' ? formatted(_("%s: %s"), name, sentence) : formatted("%s", name);
    char *line = escaped_line(raw, strlen(raw));
    progress_clear();
    printf("%s%s%s  %s\n",
           !colored ? ""
           : passed ? "\033[32m"
                    : "\033[1;31m",
           /* TRANSLATORS: Pad PASS and FAIL to one width. */
           passed ? _("PASS") : _("FAIL"), colored ? "\033[0m" : "", line);
    after_empty_line = false;
    free(line);
    free(raw);
}

static void print_details(const char *details)
{
    static char *last;
    if (details[0] == '\0')
        return;
    if (last != NULL && strcmp(details, last) == 0) {
        puts(_("      The report is the same as above."));
        return;
    }
    free(last);
    last = formatted("%s", details);
    for (int length; details[strspn(details, "\n")] != '\0';
         details += length + (details[length] == '\n')) {
        length = (int)strcspn(details, "\n");
        printf("%s%.*s\n", length > 0 ? "    " : "", length, details);
    }
    putchar('\n');
    after_empty_line = true;
}

void summary_add_run(json_t *lines, double seconds)
{
    json_t *verdict = count_run(json_incref(lines), seconds);
    const char *output = finding_string(verdict, "output");
    const char *report = finding_string(json_array_get(lines, 0), "report");
    bool starts_with_report =
        report[0] != '\0' && strncmp(output, report, strcspn(report, "\n")) == 0;
    print_heading(verdict_is(verdict, "passed"), finding_string(verdict, "test"),
                  finding_string(verdict, "reason"));
    print_details(output + (starts_with_report ? 0 : verdict_reason_line(verdict, output)));
    fflush(stdout);
    json_decref(lines);
    json_decref(verdict);
}

/* Of the first test that failed, or else of the first that has a note. */
static char *remark_on(const json_t *verdict)
{
    const char *said = finding_string(verdict, verdict_is(verdict, "passed") ? "output" : "reason");
    said += starts_with(said, "heapguard: ") ? strlen("heapguard: ") : 0;
    return said[0] != '\0' ? formatted(_("%s: %.*s"), finding_string(verdict, "test"),
                                       (int)strcspn(said, "\n"), said)
                           : NULL;
}

void summary_add_submission(const char *name, json_t *runs)
{
    struct score score = {0};
    bool passed = true;
    char *remark = NULL;
    for (size_t i = 0; i < json_array_size(runs); i++) {
        json_t *run = json_array_get(runs, i), *lines = json_array_get(run, 0);
        for (size_t j = 0; j < json_array_size(lines); j++)
            json_object_set_new(json_array_get(lines, j), "submission", escaped_json(name));
        json_t *verdict = count_run(json_incref(lines), json_number_value(json_array_get(run, 1)));
        if (remark == NULL || (passed && !verdict_is(verdict, "passed"))) {
            free(remark);
            remark = remark_on(verdict);
        }
        passed &= verdict_is(verdict, "passed");
        score_add(&score, verdict_score(verdict));
        json_decref(verdict);
    }
    sum.submissions++;
    sum.flawless += passed;
    char *sentence = formatted(SCORE_FORMAT "/" SCORE_FORMAT "%s%s", score.got, score.most,
                               remark != NULL ? "  " : "", remark ?: "");
    print_heading(passed, name, sentence);
    fflush(stdout);
    free(sentence);
    free(remark);
}

static void print_checks(void)
{
    if (sum.heap_checks > 0)
        puts(sum.submissions > 0 ? _("Some programs were not rebuilt, so only their heap was "
                                     "checked. To check more, use --build.")
                                 : _("The program was not rebuilt, so only its heap was checked. "
                                     "To check more, use heapguard build."));
    else if (sum.all_checks + sum.reduced_checks > 0)
        puts(sum.submissions > 0
                 ? _("The programs were rebuilt, so their loads and stores were checked.")
                 : _("The program was rebuilt with heapguard cc, so its loads and stores were "
                     "checked."));
    if (sum.reduced_checks > 0)
        puts(_("Some code was built with fewer checks, so unset values and overruns inside a "
               "struct may have been missed.\n"
               "Build all of it again with heapguard build make -B. To see what is missing, run "
               "heapguard cc --checks."));
}

int summary_print(bool compared)
{
    progress_clear();
    fputs(after_empty_line ? "" : "\n", stdout);
    if (sum.submissions > 0)
        printf(ngettext("%zu of %zu submission passed every test.\n",
                        "%zu of %zu submissions passed every test.\n", sum.submissions),
               sum.flawless, sum.submissions);
    else
        printf(ngettext("%zu of %zu run passed.\n", "%zu of %zu runs passed.\n", sum.runs),
               sum.passed, sum.runs);
    if (sum.submissions == 0 &&
        (sum.score.got != (double)sum.passed || sum.score.most != (double)sum.runs))
        printf(_("The score is %.12g of %.12g.\n"), sum.score.got, sum.score.most);
    if (compared && sum.uncompared > 0)
        printf(ngettext("The output of %zu run was not compared, for lack of a NAME.out file.\n",
                        "The output of %zu runs was not compared, for lack of a NAME.out file.\n",
                        sum.uncompared),
               sum.uncompared);
    print_checks();
    fflush(stdout);
    if (sum.refusal == NULL)
        return sum.passed == sum.runs ? EXIT_SUCCESS : flags_findings_status();
    complain("%s", sum.refusal);
    return STATUS_CANNOT_RUN;
}
