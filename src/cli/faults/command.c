/* heapguard faults: fails each distinct allocating stack in turn, and judges how each run ends. */
#include "base/options.h"
#include "cli/commands.h"
#include "cli/complain.h"
#include "cli/faults/output.h"
#include "cli/flags.h"
#include "cli/runner/input.h"

#include <signal.h>
#include <stdlib.h>

enum { TIMEOUT_DEFAULT = 10, TIMEOUT_LIMIT = 24 * 60 * 60 };

static const char usage[] =
    N_("Usage: heapguard faults [OPTION]... [--] PROGRAM [ARGUMENT]... [< INPUT]\n"
       "Tests what a program does when malloc returns NULL. Runs it once for each place where it\n"
       "allocates, makes that allocation fail, and reports the runs that crash, leak or hang.\n"
       "An error exit or a failed assert is a pass. The program's own output is not shown.\n"
       "\n"
       "  --timeout=SECONDS          the time limit for each run (10)\n");

static unsigned timeout = TIMEOUT_DEFAULT;

struct outcomes {
    size_t tried, failed, aborted, unreached;
};

struct outcomes_by_owner {
    struct outcomes program, libc, libraries;
    size_t library_failures;
};

static bool take_timeout(const char *word)
{
    /* No option starts so, which leaves the misspellings to us. */
    if (!starts_with(word, "--ti"))
        return false;
    const char *value = "";
    char *end = NULL;
    flag_take_value(word, "--timeout", "SECONDS", &value);
    long seconds = strtol(value, &end, 10);
    if (seconds < 1 || seconds > TIMEOUT_LIMIT || *end != '\0')
        give_up(STATUS_BAD_USAGE, _("%s: write --timeout=SECONDS, a whole number from 1 to %d"),
                word, TIMEOUT_LIMIT);
    timeout = (unsigned)seconds;
    return true;
}

static bool died_of(const struct fault_trial *trial, int number)
{
    return trial->capture.run.ending == ENDED_BY_SIGNAL && trial->capture.run.code == number;
}

/* Tells whether there was anything wrong. `not_to_blame`: it dies so with no failure too, or a
 * library went wrong. */
static bool report_trial(const struct fault_trial *trial, const char *heading, bool not_to_blame)
{
    const struct run *run = &trial->capture.run;
    char *ending = capture_ending(run, timeout);
    /* TRANSLATORS: "if ... fails", and then a sentence on what the program does. */
    char *sentence = formatted(_("%s, %s"), heading, ending);
    bool died = run->ending == ENDED_BY_SIGNAL;
    bool death_is_found = died && findings_have(&trial->capture.findings, "fatal-signal");
    bool found = faults_show_findings(trial, death_is_found ? sentence : heading);
    /* With suppressions, a crash that left no finding may be an excused one. */
    bool suppressed =
        options.suppressions[0] != '\0' && (died_of(trial, SIGSEGV) || died_of(trial, SIGBUS));
    bool excused =
        run->ending == ENDED_BY_EXIT || not_to_blame || died_of(trial, SIGABRT) || suppressed;
    if (!found && !excused)
        faults_show_ending(trial, died ? "fatal-signal" : "hang", sentence);
    free(sentence);
    free(ending);
    return found || !excused;
}

static void try_site(struct program program, uint32_t number, const struct run *plain,
                     struct outcomes_by_owner *tallies)
{
    struct fault_trial trial = trial_run(program, number, timeout);
    progress_clear();
    char *heading =
        trial.site[0] == '\0'
            ? formatted(_("if the allocation at an unknown place fails (--fail=%u)"), number)
            : formatted(trial.for_libc ? _("if libc's own allocation at %s fails (--fail=%u)")
                                       : _("if the allocation at %s fails (--fail=%u)"),
                        trial.site, number);
    bool not_to_blame =
        trial.library_failed || (plain->ending == ENDED_BY_SIGNAL && died_of(&trial, plain->code));
    struct outcomes *tally = trial.for_libc     ? &tallies->libc
                             : trial.in_library ? &tallies->libraries
                                                : &tallies->program;
    tally->tried++;
    tallies->library_failures += trial.library_failed;
    if (report_trial(&trial, heading, not_to_blame))
        tally->failed++;
    else if (trial.site[0] == '\0')
        tally->unreached++;
    else
        tally->aborted += !not_to_blame && died_of(&trial, SIGABRT);
    free(heading);
    capture_release(trial.capture);
}

static struct fault_trial run_plainly(struct program program)
{
    struct fault_trial plain = trial_run(program, 0, timeout);
    if (plain.capture.run.ending == ENDED_BY_TIMEOUT)
        give_up(
            STATUS_CANNOT_RUN,
            ngettext("%s is still running after %u second, with no allocation failed. Give it all "
                     "the input that it waits for, or raise --timeout",
                     "%s is still running after %u seconds, with no allocation failed. Give it all "
                     "the input that it waits for, or raise --timeout",
                     timeout),
            program.words[0], timeout);
    if (plain.capture.run.ending == ENDED_BY_INPUT_LIMIT)
        give_up(STATUS_CANNOT_RUN,
                _("%s reads over %zu MiB of input, which is too much to replay. Use < FILE"),
                program.words[0], INPUT_LIMIT / MIB);
    return plain;
}

static void summarize(const struct sites *sites, struct outcomes_by_owner tallies)
{
    struct outcomes own = tallies.program, libc = tallies.libc;
    faults_note(ngettext("failed %zu allocation in turn: %zu handled, %zu not.",
                         "failed %zu allocations in turn: %zu handled, %zu not.", own.tried),
                own.tried, own.tried - own.failed - own.unreached, own.failed);
    if (own.aborted > 0)
        faults_note(_("after %zu of those handled, the program stopped itself by abort or assert."),
                    own.aborted);
    if (own.unreached > 0)
        faults_note(ngettext("%zu never came: the program does not do the same in every run.",
                             "%zu never came: the program does not do the same in every run.",
                             own.unreached),
                    own.unreached);
    if (libc.tried > 0)
        faults_note(
            _("also failed %zu that libc, the C library, makes for its own buffers: %zu did harm."),
            libc.tried, libc.failed);
    if (tallies.libraries.tried > 0)
        faults_note(_("also failed %zu inside the system's other libraries. The program went wrong "
                      "after %zu, and the library itself after %zu, which do not count."),
                    tallies.libraries.tried, tallies.libraries.failed, tallies.library_failures);
    if (sites->left_out > 0)
        faults_note(ngettext("%zu more was not tried: the limit is %d.",
                             "%zu more were not tried: the limit is %d.", sites->left_out),
                    sites->left_out, SITES_LIMIT);
    if (sites->replaced)
        faults_note(_("the program went on to exec another, which was not tried. Name that one."));
}

/* A program that lacks its arguments or its input stops early, and would seem to pass. */
static void mention_early_end(const struct fault_trial *plain)
{
    const struct run *run = &plain->capture.run;
    if (died_of(plain, SIGABRT))
        faults_note(_("with no allocation failed, the program ends by abort or assert. Only the "
                      "allocations up to there were tried."));
    else if (run->ending == ENDED_BY_EXIT && run->code != EXIT_SUCCESS)
        faults_note(_("with no allocation failed, the program ends with status %d. Only the "
                      "allocations up to there were tried."),
                    run->code);
}

int command_faults(int argc, char **argv)
{
    (void)argc;
    static struct sites sites;
    struct program program = program_find(flags_before_program(argv, _(usage), take_timeout));
    capture_prepare();

    struct fault_trial plain = run_plainly(program);
    const struct run *run = &plain.capture.run;
    bool wrong_anyway = report_trial(&plain, _("even with no allocation failed"), false);
    sites_read(&sites, plain.capture.file);
    if (sites.count == 0 && run->ending == ENDED_BY_EXIT &&
        (run->code == STATUS_CANNOT_RUN || run->code == STATUS_NOT_FOUND))
        give_up(run->code, _("%s did not start. heapguard run will show why"), program.words[0]);

    struct outcomes_by_owner tallies = {0};
    for (size_t i = 0; i < sites.count; i++) {
        progress_show(_("failing allocation %zu of %zu"), i + 1, sites.count);
        try_site(program, sites.numbers[i], run, &tallies);
    }
    summarize(&sites, tallies);
    if (!wrong_anyway)
        mention_early_end(&plain);
    capture_release(plain.capture);
    bool any_failed = tallies.program.failed + tallies.libc.failed + tallies.libraries.failed > 0;
    return any_failed || wrong_anyway ? flags_findings_status() : EXIT_SUCCESS;
}
