/* heapguard grade: runs a submission on each test, and gives a verdict on each run. */
#include "base/options.h"
#include "base/private_variables.h"
#include "cli/checked/thorough.h"
#include "cli/commands.h"
#include "cli/complain.h"
#include "cli/flags.h"
#include "cli/grade/sheet.h"
#include "cli/results/results.h"

#include <stdlib.h>
#include <string.h>

#define TESTS_FLAG "--tests"
/* The library reports a hang at the time limit, and needs a moment to do so. */
enum { TIMEOUT_DEFAULT = 10, SECONDS_TO_REPORT = 2, MILLI = 1000 };

static const char usage[] =
    "Usage: heapguard grade [OPTION]... [--] PROGRAM [ARGUMENT]...\n"
    "Gives a verdict on each run of a program. A run passes if it was checked, ended by itself,\n"
    "printed what was expected, and had no error. The status is 0 if all pass, 23 if not, and 126\n"
    "if the program could not be checked. It is no sandbox.\n"
    "\n"
    "  --tests=DIR                one run on each NAME.in there; without it, one run on stdin.\n"
    "                             NAME.out is the expected stdout, NAME.args has more arguments,\n"
    "                             and NAME.status the expected status\n"
    "  --timeout=SECONDS          the time limit for each run (10)\n"
    "  --require-rebuilt          refuse a program that heapguard cc did not build\n" THOROUGH_USAGE
        RESULTS_USAGE;

static const char *folder;
static bool require_rebuilt;

static bool take_flag(const char *word)
{
    if (strcmp(word, "--require-rebuilt") == 0)
        return require_rebuilt = true;
    return flag_take_value(word, TESTS_FLAG, "DIR", &folder) || thorough_take_flag(word) ||
           results_take_flag(word);
}

/* With its tests unseen, any submission would pass. */
static void refuse_late_flag(char **words)
{
    for (char **word = words + 1; *word != NULL && strcmp(words[-1], "--") != 0; word++)
        if (folder == NULL && strncmp(*word, TESTS_FLAG "=", sizeof TESTS_FLAG) == 0)
            give_up(STATUS_BAD_USAGE,
                    _("%s has to come before %s. If it is the program's own, put -- before %s"),
                    *word, words[0], words[0]);
}

static size_t count_words(char **words)
{
    size_t count = 0;
    while (words != NULL && words[count] != NULL)
        count++;
    return count;
}

static char **joined(char **first, char **second)
{
    size_t before = count_words(first), after = count_words(second);
    char **words = allocated((before + after + 1) * sizeof *words);
    for (size_t i = 0; i < before + after; i++)
        words[i] = i < before ? first[i] : second[i - before];
    return words;
}

/* The feedback goes into files too, and exit-code is for the command's own status. */
static void adjust_options(void *unused)
{
    (void)unused;
    options.color = COLOR_NEVER;
    options.exit_code = EXIT_CODE_UNSET;
}

static void grade(struct sheet *sheet, struct program program, const struct test *test,
                  bool thorough)
{
    struct run_verdict verdict;
    if (program.refusal != NULL) {
        verdict_refuse(&verdict, program.refusal);
        sheet_enter(sheet, test->name, &verdict, NULL, false);
        return;
    }
    program.words = joined(program.words, test->arguments);
    struct checked_plan plan = {
        program,
        {.input = test->input,
         .shares_stdin = test->input.bytes == NULL,
         .milliseconds = (unsigned)(options.timeout + SECONDS_TO_REPORT) * MILLI,
         .more_output = 2 * test->output.length},
        adjust_options,
        .file_variable = VARIABLE_PROCESS_LOG,
    };
    struct checked checked = checked_run(plan);
    struct completeness completeness = completeness_read(&checked, program);
    sheet->started += completeness.unchecked == NULL;
    sheet->rebuilt += completeness.unchecked == NULL && completeness.rebuilt;
    sheet->uncompared += folder != NULL && test->output.bytes == NULL;
    if (require_rebuilt && !completeness.rebuilt && completeness.unchecked == NULL)
        completeness.unchecked =
            formatted("it was not rebuilt with heapguard cc or heapguard build");
    if (thorough && completeness.unchecked == NULL)
        thorough_improve(&checked, plan);
    verdict_reach(&verdict, test, &checked, &completeness);
    sheet_enter(sheet, test->name, &verdict, &checked, completeness.rebuilt);
    free(completeness.unchecked);
    checked_release(checked);
    free(program.words);
}

int command_grade(int argc, char **argv)
{
    (void)argc;
    options.leaks = LEAKS_ALL;
    options.uninit = UNINIT_ERROR;
    options.timeout = TIMEOUT_DEFAULT;
    char **words = flags_before_program(argv, usage, take_flag);
    refuse_late_flag(words);
    bool thorough = thorough_is_wanted();
    struct test only = {basename(words[0]), .status = STATUS_NOT_JUDGED};
    struct tests tests = folder != NULL ? tests_read(folder) : (struct tests){&only, 1};
    checked_prepare();
    results_spare(words[0]);
    results_begin();

    struct sheet sheet = {0};
    struct program program = program_examine(words);
    for (size_t i = 0; i < tests.count; i++) {
        progress_show(_("run %zu of %zu: %.40s"), i + 1, tests.count, tests.each[i].name);
        grade(&sheet, program, &tests.each[i], thorough);
    }
    results_write(words[0]);
    sheet_summarize(&sheet);
    if (sheet.refusal != NULL)
        give_up(STATUS_CANNOT_RUN, "%s", sheet.refusal);
    return sheet.passed == sheet.runs ? EXIT_SUCCESS : flags_findings_status();
}
