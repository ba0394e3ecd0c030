/* heapguard build: runs any build so that its compilers are `heapguard cc`. */
#include "base/options.h"
#include "cli/build/shims.h"
#include "cli/build/tally.h"
#include "cli/cc/subprocess.h"
#include "cli/commands.h"
#include "cli/complain.h"
#include "cli/flags.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    N_("Usage: heapguard build [--] COMMAND [ARGUMENT]...\n"
       "Runs a build so that all it compiles with cc, gcc, clang, c++, g++ or clang++ is checked,\n"
       "as if by heapguard cc. The Makefile or script needs no change.\n"
       "\n"
       "  heapguard build make -B\n"
       "  heapguard build sh -c 'cmake -B checked && cmake --build checked'\n"
       "\n"
       "It ends with the build's status, or with 126 if the build compiled nothing.\n");

static int say_why_nothing_was_rebuilt(const struct tally *tally)
{
    if (tally->probes > 0) {
        complain(_("the build was configured, but none of your files has been rebuilt with checks "
                   "yet. If it has compiled them, it names its compiler by a path, as "
                   "/usr/bin/gcc: take that out"));
        return EXIT_SUCCESS;
    }
    if (tally->linked > 0) {
        complain(_("no file was rebuilt: the build only linked object files that were already "
                   "there. To compile them all again, use: heapguard build make -B"));
    } else if (tally->failed > 0) {
        complain(_("no file was rebuilt, because the compiler failed"));
    } else {
        complain(_("no file was rebuilt, because the build ran no compiler from PATH"));
        fputs(
            _("  If all was up to date, use: heapguard build make -B\n"
              "  If the build names its compiler by a path, as /usr/bin/gcc, add CC=gcc to that.\n"
              "  If CMake or Meson was configured without heapguard, configure a new folder under "
              "heapguard build.\n"),
            stderr);
    }
    return STATUS_CANNOT_RUN;
}

static void say_what_was_rebuilt(const struct tally *tally)
{
    if (tally->substitution[0] != '\0')
        complain(_("note: %s"), tally->substitution);
    if (tally->shortfall[0] == '\0')
        complain(ngettext("rebuilt %zu file with checks", "rebuilt %zu files with checks",
                          tally->compiled),
                 tally->compiled);
    else
        complain(ngettext("rebuilt %zu file, but the build has fewer checks than it could. %s",
                          "rebuilt %zu files, but the build has fewer checks than it could. %s",
                          tally->compiled),
                 tally->compiled, tally->shortfall);
}

int command_build(int argc, char **argv)
{
    char **words = argv + 1;
    if (argc > 1 && flag_is_help(*words))
        return fputs(_(usage), stdout) < 0;
    if (argc > 1 && strcmp(*words, "--") == 0)
        words++;
    else if (argc > 1 && **words == '-')
        give_up(STATUS_BAD_USAGE,
                _("build has no option %s. The build's command comes first, as in: "
                  "heapguard build make"),
                *words);
    if (*words == NULL)
        give_up(STATUS_BAD_USAGE, _("build needs a command, as in: heapguard build make"));

    shims_enter();
    tally_start();
    int status = subprocess_run(words[0], words);
    struct tally tally = tally_end();
    if (status != EXIT_SUCCESS) {
        if (tally.compiled + tally.linked + tally.probes + tally.failed > 0)
            complain(_("the build failed with status %d"), status);
        return status;
    }
    if (tally.compiled == 0)
        return say_why_nothing_was_rebuilt(&tally);
    say_what_was_rebuilt(&tally);
    return EXIT_SUCCESS;
}
