#include "base/options.h"
#include "base/private_variables.h"
#include "cli/capture/thorough.h"
#include "cli/commands.h"
#include "cli/complain.h"
#include "cli/flags.h"
#include "cli/launch.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>

static const char usage[] =
    N_("Usage: heapguard run [OPTION]... [--] PROGRAM [ARGUMENT]...\n"
       "Runs a dynamically linked program, and its children, on a guarded heap.\n"
       "Compile it with -g, so that reports can show its lines.\n"
       "\n");

static int die_of(int number)
{
    sigset_t mask;
    sigemptyset(&mask);
    sigaddset(&mask, number);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    signal(number, SIG_DFL);
    sigprocmask(SIG_UNBLOCK, &mask, NULL);
    raise(number);
    return EXIT_FAILURE;
}

/* Ends as one run that had made all the findings would. */
static int run_thoroughly(struct program program)
{
    capture_prepare();
    struct capture_plan plan = {program, .job = {.place = JOB_IN_FRONT, .shares_stdin = true}};
    struct capture first = capture_run(plan);
    bool found_more = thorough_improve(&first, plan);
    for (size_t i = 0; i < first.findings.count; i++) {
        finding_forward(first.findings.each[i].json);
        report_forward(first.findings.each[i].text);
    }
    struct run run = first.run;
    capture_release(first);
    if (found_more && options.exit_code != EXIT_CODE_UNSET)
        return options.exit_code;
    if (found_more && !options.keep_going)
        return die_of(SIGABRT);
    if (run.ending == ENDED_BY_SIGNAL)
        return die_of(run.code);
    return found_more && run.code == EXIT_SUCCESS ? STATUS_FINDINGS : run.code;
}

int command_run(int argc, char **argv)
{
    /* Only a flag can need the usage, and to translate it takes time. */
    bool has_flags = argc > 1 && argv[1][0] == '-';
    struct program program = program_find(flags_before_program(
        argv, has_flags ? formatted("%s%s", _(usage), _(THOROUGH_USAGE)) : "", thorough_take_flag));
    /* It would be that of an outer command, about another program. */
    launch_set(VARIABLE_EVENTS, NULL);
    if (thorough_is_wanted())
        return run_thoroughly(program);
    launch(program, NULL);
}
