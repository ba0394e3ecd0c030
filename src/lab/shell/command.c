#include "cli/commands.h"
#include "cli/complain.h"
#include "cli/flags.h"
#include "lab/shell/arena_flags.h"
#include "lab/shell/perform.h"

#include <stdlib.h>

static const char usage[] =
    "Usage: heapguard shell [--arena=SIZE] [--fit=first|best|worst] [--quarantine=SIZE]\n"
    "                       [--walk=auto|full] [--color=auto|always|never] [SCRIPT]\n"
    "Allocates and frees in a teaching arena, of 128000 bytes unless told otherwise.\n"
    "It reads one command a line, from SCRIPT or standard input:\n\n";

int command_shell(int argc, char **argv)
{
    const char *path = NULL;
    for (int i = 1; i < argc; i++) {
        if (flag_is_help(argv[i])) {
            fputs(usage, stdout);
            order_print_help(stdout);
            return EXIT_SUCCESS;
        }
        if (arena_flag_is(argv[i]))
            arena_flag_apply(argv[i], usage);
        else if (path == NULL)
            path = argv[i];
        else
            give_up(STATUS_BAD_USAGE, "shell takes one script, and '%s' is a second", argv[i]);
    }
    options_load();
    struct script script;
    script_open(&script, path);
    int status = perform_script(&script);
    script_close(&script);
    return status;
}
