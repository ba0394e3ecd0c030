/* heapguard grade: runs a submission, or a whole class, on each test, and gives each run a verdict.
 */
#include "base/options.h"
#include "cli/capture/thorough.h"
#include "cli/commands.h"
#include "cli/complain.h"
#include "cli/flags.h"
#include "cli/grade/class.h"
#include "cli/grade/submission.h"
#include "cli/grade/summary.h"
#include "cli/grade/verdict.h"
#include "cli/results/results.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>

enum { TIMEOUT_DEFAULT = 10, MOST_JOBS = 256 };

static const char usage[] = N_(
    "Usage: heapguard grade [OPTION]... [--] PROGRAM [ARGUMENT]...\n"
    "Gives a verdict on each run of a program. A run passes if it was checked, ended by itself,\n"
    "printed what was expected, and had no error. The status is 0 if all pass, 23 if not, and 126\n"
    "if a program could not be checked. It is no sandbox.\n"
    "\n"
    "  --tests=DIR                one run on each NAME.in there; without it, one run on stdin.\n"
    "                             NAME.out is the expected stdout, or NAME.check a program that\n"
    "                             judges it. Also NAME.args, NAME.status, NAME.points, "
    "NAME.hidden\n"
    "  --build=COMMAND            first build with checks, as in --build='make -B'\n"
    "  --class=DIR                grade a copy of each folder there; PROGRAM is relative to the "
    "copy\n"
    "  --jobs=N                   submissions at once (the number of processors)\n"
    "  --status=N                 the status expected of a run that has no NAME.status\n"
    "  --memory-share=PERCENT     the points that a right answer loses for an error (100)\n"
    "  --timeout=SECONDS          the time limit for each run (10)\n"
    "  --require-rebuilt          refuse a program that heapguard cc did not build\n"
    "  --require-all-checks       also refuse one that it built with fewer checks\n"
    "  --csv=FILE                 write the marks for a spreadsheet\n"
    "  --html=FILE                write them as a web page, with the reports\n");

static struct course_assignment assignment = {.memory_share = ALL_POINTS};
static const char *tests_folder, *jobs, *status, *memory_share;

static const struct {
    const char *name, *placeholder, **value;
} flags[] = {
    {"--tests", "DIR", &tests_folder},
    {"--class", "DIR", &assignment.class},
    {"--build", "COMMAND", &assignment.build},
    {"--jobs", "N", &jobs},
    {"--status", "N", &status},
    {"--memory-share", "PERCENT", &memory_share},
};

static bool take_flag(const char *word)
{
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        if (flag_take_value(word, flags[i].name, flags[i].placeholder, flags[i].value))
            return true;
    if (strcmp(word, "--require-all-checks") == 0)
        assignment.required = CHECKS_ALL;
    else if (strcmp(word, "--require-rebuilt") == 0)
        assignment.required = assignment.required ?: CHECKS_REDUCED;
    else
        return thorough_take_flag(word) || results_take_flag(word) || results_take_marks_flag(word);
    return true;
}

/* With its tests unseen, any submission would pass. */
static void refuse_late_flag(char **words)
{
    for (char **word = words + 1; *word != NULL && strcmp(words[-1], "--") != 0; word++)
        if (tests_folder == NULL && starts_with(*word, "--tests="))
            give_up(STATUS_BAD_USAGE,
                    _("%s has to come before %s. If it is the program's own, put -- before %s"),
                    *word, words[0], words[0]);
}

static unsigned number_in(const char *flag, const char *value, unsigned least, unsigned most)
{
    char *end = NULL;
    long number = strtol(value, &end, 10);
    end += most == ALL_POINTS && end != value && *end == '%';
    if (end == value || *end != '\0' || number < least || number > most)
        give_up(STATUS_BAD_USAGE, _("%s=%s: it takes a whole number from %u to %u"), flag, value,
                least, most);
    return (unsigned)number;
}

static unsigned processors(void)
{
    cpu_set_t set;
    return sched_getaffinity(0, sizeof set, &set) == 0 ? (unsigned)CPU_COUNT(&set) : 1;
}

static void read_assignment(char **argv)
{
    static struct test only;
    options.leaks = LEAKS_ALL;
    options.uninit = UNINIT_ERROR;
    options.threads = THREADS_ERROR;
    options.timeout = TIMEOUT_DEFAULT;
    char *help = formatted("%s%s%s", _(usage), _(RESULTS_USAGE), _(THOROUGH_USAGE));
    assignment.command = flags_before_program(argv, help, take_flag);
    free(help);
    refuse_late_flag(assignment.command);
    assignment.thorough = thorough_is_wanted();
    assignment.jobs = jobs != NULL ? number_in("--jobs", jobs, 1, MOST_JOBS) : processors();
    if (memory_share != NULL)
        assignment.memory_share = number_in("--memory-share", memory_share, 0, ALL_POINTS);
    only = (struct test){basename(assignment.command[0]), .points = 1,
                         .status = status != NULL ? (int)number_in("--status", status, 0, UINT8_MAX)
                                                  : STATUS_NOT_JUDGED};
    capture_prepare();
    assignment.tests =
        tests_folder != NULL ? tests_read(tests_folder, only) : (struct tests){&only, 1};
    results_refuse_overwrite(assignment.command[0]);
}

static int grade_one(void)
{
    results_begin();
    char *log = submission_build(&assignment);
    if (log != NULL)
        submission_refuse(&assignment, "failed", _("the build failed"), log, summary_add_run);
    else
        submission_test(&assignment, summary_add_run);
    free(log);
    results_write(assignment.command[0]);
    return summary_print(tests_folder != NULL);
}

static int grade_class(void)
{
    if (results_are_for_one())
        give_up(STATUS_BAD_USAGE, _("Gradescope's results are those of one submission, so "
                                    "--gradescope does not go with --class"));
    /* Such a program is the teacher's own. */
    const char *refusal =
        assignment.command[0][0] == '/' ? program_examine(assignment.command).refusal : NULL;
    if (refusal != NULL)
        give_up(STATUS_BAD_USAGE, "%s", refusal);
    struct class class = class_list(assignment.class, tests_folder);
    results_begin();
    runner_hold_signals();
    size_t graded = class_grade(&assignment, class);
    char *partial = graded == class.count
                        ? NULL
                        : formatted(ngettext("These results are partial: grading was interrupted "
                                             "after %zu of %zu submission.",
                                             "These results are partial: grading was interrupted "
                                             "after %zu of %zu submissions.",
                                             class.count),
                                    graded, class.count);
    results_set_notice(partial);
    results_write(assignment.command[0]);
    int result = summary_print(tests_folder != NULL);
    if (partial != NULL)
        complain("%s", partial);
    runner_release_signals();
    return result;
}

int command_grade(int argc, char **argv)
{
    (void)argc;
    read_assignment(argv);
    return assignment.class != NULL ? grade_class() : grade_one();
}
