#include "cli/grade/submission.h"

#include "base/options.h"
#include "base/private_variables.h"
#include "cli/capture/thorough.h"
#include "cli/cc/words.h"
#include "cli/commands.h"
#include "cli/complain.h"
#include "cli/grade/verdict.h"
#include "cli/untrusted.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The library reports a hang at the time limit, and needs a moment to do so. */
enum { SECONDS_TO_REPORT = 2 };
/* A build gets the time of so many runs, within these bounds. */
enum { RUNS_PER_BUILD = 6, LEAST_BUILD_SECONDS = 60, MOST_BUILD_SECONDS = 24 * 60 * 60 };
enum { BUILD_BYTES_SHOWN = 8 * KIB, BYTES_BEFORE_ERROR = KIB };

static void become_build(void *command)
{
    char *words[] = {"build", "sh", "-c", command, NULL};
    dup2(STDOUT_FILENO, STDERR_FILENO);
    exit(command_build(COUNT_OF(words) - 1, words));
}

/* Of a long log, the part with the first error in it. */
static char *excerpt_of(struct text log)
{
    const char *error = log.length > BUILD_BYTES_SHOWN ? strstr(log.bytes, "error: ") : NULL;
    const char *end = log.bytes + log.length, *start = error ?: end;
    start -= min_size((size_t)(start - log.bytes),
                      error != NULL ? BYTES_BEFORE_ERROR : BUILD_BYTES_SHOWN);
    size_t length = min_size((size_t)(end - start), BUILD_BYTES_SHOWN);
    char *text = escaped_text(start, length);
    char *excerpt = formatted("%s%s%s", start > log.bytes ? "..." : "", text,
                              start + length < end ? "...\n" : "");
    free(text);
    return excerpt;
}

char *submission_build(const struct course_assignment *assignment)
{
    if (assignment->build == NULL)
        return NULL;
    unsigned seconds =
        (unsigned)min_size(max_size(RUNS_PER_BUILD * (size_t)options.timeout, LEAST_BUILD_SECONDS),
                           MOST_BUILD_SECONDS);
    struct run run =
        runner_run((struct job){become_build, (char *)assignment->build, .seconds = seconds});
    char *log =
        run.ending != ENDED_BY_EXIT || run.code != EXIT_SUCCESS ? excerpt_of(run.out) : NULL;
    if (run.ending != ENDED_BY_EXIT) {
        char *printed = log;
        log = formatted(ngettext("%sheapguard: the build was stopped. It may take %u second, and "
                                 "has the other limits of a run\n",
                                 "%sheapguard: the build was stopped. It may take %u seconds, and "
                                 "has the other limits of a run\n",
                                 seconds),
                        printed, seconds);
        free(printed);
    }
    runner_release(run);
    return log;
}

/* `second` may be NULL. */
static char **joined(char **first, char **second)
{
    struct words words = {0};
    words_add_all(&words, (const char *const *)first);
    if (second != NULL)
        words_add_all(&words, (const char *const *)second);
    return words.list;
}

/* The feedback goes into files too, and exit-code is for the command's own status. */
static void adjust_options(void *unused)
{
    (void)unused;
    options.color = COLOR_NEVER;
    options.exit_code = EXIT_CODE_UNSET;
}

static void run_test(const struct course_assignment *assignment, struct program program,
                     const struct test *test, run_handler *handle)
{
    program.words = joined(program.words, test->arguments);
    struct capture_plan plan = {
        program,
        {.input = test->input,
         .shares_stdin = test->input.bytes == NULL && assignment->class == NULL,
         .seconds = (unsigned)(options.timeout + SECONDS_TO_REPORT),
         .more_output = 2 * test->output.length},
        adjust_options,
        .file_variable = VARIABLE_PROCESS_LOG,
        .takes_ubsan_reports = true,
    };
    struct capture capture = capture_run(plan);
    struct completeness completeness = completeness_read(&capture, program, assignment->required);
    if (assignment->thorough && completeness.unchecked == NULL)
        thorough_improve(&capture, plan);
    handle(verdict_reach(test, &capture, &completeness, assignment->memory_share),
           capture.run.seconds);
    free(completeness.unchecked);
    capture_release(capture);
    free(program.words);
}

void submission_test(const struct course_assignment *assignment, run_handler *handle)
{
    struct program program = program_examine(assignment->command);
    for (size_t i = 0; i < assignment->tests.count; i++) {
        const struct test *test = &assignment->tests.each[i];
        if (assignment->class == NULL)
            progress_show(_("run %zu of %zu: %.40s"), i + 1, assignment->tests.count, test->name);
        /* The run before may have deleted it. */
        if (program.refusal == NULL && access(program.path, X_OK) != 0)
            program = program_examine(assignment->command);
        if (program.refusal == NULL) {
            run_test(assignment, program, test, handle);
            continue;
        }
        /* In a class, a missing program is one student's mistake, and not the teacher's. */
        bool is_missing = assignment->class != NULL && program.status == STATUS_NOT_FOUND;
        char *reason = formatted(_("the program could not be checked: %s"), program.refusal);
        handle(verdict_without_run(test, is_missing ? "failed" : "unchecked", reason, ""), 0);
        free(reason);
    }
}

void submission_refuse(const struct course_assignment *assignment, const char *verdict,
                       const char *reason, const char *details, run_handler *handle)
{
    for (size_t i = 0; i < assignment->tests.count; i++)
        handle(verdict_without_run(&assignment->tests.each[i], verdict, reason, details), 0);
}
