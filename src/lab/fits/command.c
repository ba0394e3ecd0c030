#include "cli/commands.h"
#include "cli/complain.h"
#include "cli/flags.h"
#include "lab/fits/compare.h"
#include "lab/fits/replay.h"
#include "lab/shell/arena_flags.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SVG_FLAG "--svg="

static const char usage[] =
    "Usage: heapguard fits [--arena=SIZE] [--svg=FILE] SCRIPT\n"
    "       heapguard fits [--arena=SIZE] [--svg=FILE] -- PROGRAM [ARGUMENT]...\n"
    "Replays a script of heapguard shell, or the allocations of a program, under first, best and\n"
    "worst fit, and compares them.\n\n"
    "  --arena=SIZE  128000 for a script. For a program, the arena that it has, if it calls\n"
    "                mem_alloc or mymalloc; and otherwise twice what it needs at its peak\n"
    "  --svg=FILE    also draw each arena over time\n";

struct request {
    const char *script, *svg;
    char **program;
};

static struct request read_request(char **word)
{
    struct request request = {0};
    for (; *word != NULL && strcmp(*word, "--") != 0; word++) {
        if (flag_is_help(*word))
            exit(fputs(usage, stdout) < 0);
        if (strncmp(*word, SVG_FLAG, strlen(SVG_FLAG)) == 0)
            request.svg = *word + strlen(SVG_FLAG);
        else if (strcmp(*word, "--svg") == 0)
            give_up(STATUS_BAD_USAGE, "--svg needs a file, as in " SVG_FLAG "arenas.svg");
        else if (arena_flag_is(*word))
            arena_flag_apply(*word, usage);
        else if (request.script == NULL)
            request.script = *word;
        else
            give_up(STATUS_BAD_USAGE, "fits takes one script. To run a program, put -- before it");
    }
    request.program = *word != NULL && word[1] != NULL ? word + 1 : NULL;
    if ((request.script == NULL) == (request.program == NULL))
        give_up(STATUS_BAD_USAGE, "fits needs either a script, or -- and a program");
    return request;
}

int command_fits(int argc, char **argv)
{
    (void)argc;
    struct request request = read_request(argv + 1);
    options_load();
    const char *subject = request.program != NULL ? request.program[0] : request.script;
    flag_spare_input("--svg", request.svg, subject);
    struct history history = request.program != NULL ? history_of_program(request.program)
                                                     : history_of_script(request.script);
    if (history.count == 0)
        give_up(STATUS_BAD_USAGE, "%s allocates nothing, so there is nothing to replay", subject);
    size_t arena_bytes = arena_bytes_from_options();
    if (request.program != NULL && options.arena == 0)
        arena_bytes = history.arena_bytes != 0 ? history.arena_bytes : replay_ample_bytes(&history);
    compare_policies(&history, subject, arena_bytes, request.svg);
    free(history.events);
    return EXIT_SUCCESS;
}
