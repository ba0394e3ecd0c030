#include "cli/commands.h"
#include "cli/flags.h"
#include "cli/launch.h"

static const char usage[] =
    "Usage: heapguard run [OPTION]... [--] PROGRAM [ARGUMENT]...\n"
    "Runs a dynamically linked program, and its children, on a guarded heap.\n"
    "Compile it with -g, so that reports can show its lines.\n";

int command_run(int argc, char **argv)
{
    (void)argc;
    launch(program_find(flags_before_program(argv, usage, NULL)), NULL);
}
