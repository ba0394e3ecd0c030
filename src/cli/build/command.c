/* heapguard build: runs any build so that its compilers are `heapguard cc`. */
#include "base/options.h"
#include "cli/build/stand_ins.h"
#include "cli/build/tally.h"
#include "cli/commands.h"
#include "cli/complain.h"
#include "cli/flags.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { STATUS_SIGNALLED = 128 };

static const char usage[] =
    "Usage: heapguard build [--] COMMAND [ARGUMENT]...\n"
    "Runs a build so that all it compiles with cc, gcc, clang, c++, g++ or clang++ is checked,\n"
    "as if by heapguard cc. The Makefile or script needs no change.\n"
    "\n"
    "  heapguard build make -B\n"
    "  heapguard build sh -c 'cmake -B checked && cmake --build checked'\n"
    "\n"
    "It ends with the build's status, or with 126 if the build compiled nothing.\n";

static volatile sig_atomic_t builder;

static void pass_on(int signal_number)
{
    kill(builder, signal_number);
}

static int run_build(char **words)
{
    signal(SIGCHLD, SIG_DFL);
    builder = fork();
    if (builder == 0) {
        execvp(words[0], words);
        if (errno == ENOENT && strchr(words[0], '/') != NULL && access(words[0], F_OK) == 0)
            give_up(STATUS_NOT_FOUND,
                    "%s: the program on its first line is not found. If it was saved on Windows, "
                    "change its line endings to LF",
                    words[0]);
        if (errno == ENOENT)
            give_up(STATUS_NOT_FOUND, "%s: command not found", words[0]);
        give_up(STATUS_CANNOT_RUN, "%s: %s", words[0], strerror(errno));
    }
    if (builder < 0) {
        complain("cannot start %s: %s", words[0], strerror(errno));
        return STATUS_CANNOT_RUN;
    }
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        signal(endings[i], pass_on);
    int status = 0;
    while (waitpid(builder, &status, 0) < 0 && errno == EINTR)
        continue;
    return WIFEXITED(status) ? WEXITSTATUS(status) : STATUS_SIGNALLED + WTERMSIG(status);
}

static void say_why_nothing_was_rebuilt(struct tally tally)
{
    if (tally.linked > 0) {
        complain("no file was rebuilt: the build only linked object files that were already there. "
                 "To compile them all again, use: heapguard build make -B");
        return;
    }
    complain("no file was rebuilt, because the build ran no compiler from PATH");
    fputs("  If all was up to date, use: heapguard build make -B\n"
          "  If the build names its compiler by a path, as /usr/bin/gcc, add CC=gcc to that.\n"
          "  If CMake was configured without heapguard, configure a new folder under heapguard "
          "build.\n",
          stderr);
}

int command_build(int argc, char **argv)
{
    char **words = argv + 1;
    if (argc > 1 && flag_is_help(*words))
        return fputs(usage, stdout) < 0;
    if (argc > 1 && strcmp(*words, "--") == 0)
        words++;
    else if (argc > 1 && **words == '-')
        give_up(STATUS_BAD_USAGE,
                "build has no option %s. The build's command comes first, as in: "
                "heapguard build make",
                *words);
    if (*words == NULL)
        give_up(STATUS_BAD_USAGE, "build needs a command, as in: heapguard build make");

    tally_start(stand_ins_make());
    int status = run_build(words);
    struct tally tally = tally_end();
    if (status != EXIT_SUCCESS) {
        if (tally.compiled + tally.linked + tally.probes > 0)
            complain("the build failed with status %d", status);
        return status;
    }
    if (tally.compiled == 0 && tally.probes > 0) {
        complain(
            "the build was configured, but none of your files has been rebuilt with checks yet. "
            "If it has compiled them, it names its compiler by a path, as /usr/bin/gcc: take that "
            "out");
        return EXIT_SUCCESS;
    }
    if (tally.compiled == 0) {
        say_why_nothing_was_rebuilt(tally);
        return STATUS_CANNOT_RUN;
    }
    complain("rebuilt %zu file%s with checks", tally.compiled, tally.compiled == 1 ? "" : "s");
    return EXIT_SUCCESS;
}
