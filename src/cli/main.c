/* The heapguard command: picks one of its commands. */
#include "base/options.h"
#include "base/spelling.h"
#include "cli/commands.h"
#include "cli/complain.h"
#include "cli/flags.h"
#include "cli/language_flag.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct command {
    const char *name;
    int (*perform)(int argc, char **argv);
    enum own_words own;
    const char *summary;
} commands[] = {
    {"cc", command_cc, OWNS_NO_WORD,
     N_("compile a C program so that all its use of memory is checked")},
    {"c++", command_cxx, OWNS_NO_WORD, N_("the same, for C++")},
    {"build", command_build, OWNS_FIRST_FLAGS,
     N_("run make, cmake or a script so that all it compiles is checked")},
    {"run", command_run, OWNS_FIRST_FLAGS,
     N_("check the heap of a program that you cannot rebuild")},
    {"explain", command_explain, OWNS_ALL_WORDS,
     N_("say what a kind of finding means, with examples")},
    {"faults", command_faults, OWNS_FIRST_FLAGS,
     N_("make each allocation fail in turn, and see how a program copes")},
    {"grade", command_grade, OWNS_FIRST_FLAGS,
     N_("run a program on test files and give a verdict on each run")},
    {"report", command_report, OWNS_ALL_WORDS,
     N_("turn JSON findings into text, editor lines, SARIF or a web page")},
    {"judge", command_judge, OWNS_ALL_WORDS, N_("test an allocator that you wrote")},
    {"shell", command_shell, OWNS_ALL_WORDS, N_("allocate and free by hand in a teaching arena")},
    {"fits", command_fits, OWNS_ALL_WORDS,
     N_("compare first, best and worst fit on a script or a program")},
};

static int print_usage(FILE *to, int status)
{
    fputs(_("Usage: heapguard COMMAND [ARGUMENT]...\n"
            "Finds memory bugs in C and C++ programs, and shows the line that made them.\n\n"),
          to);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        fprintf(to, "  %-8s %s\n", commands[i].name, _(commands[i].summary));
    fputs(_("\nFor a start:   heapguard cc program.c -o program && ./program\n"
            "For more:      heapguard COMMAND --help, heapguard --version, man heapguard\n"),
          to);
    return status;
}

static int perform(const char *name, int argc, char **argv)
{
    struct spelling spelling = {.typed = name, .typed_length = strlen(name)};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(name, commands[i].name) == 0)
            return commands[i].perform(take_language_flag(argc, argv, commands[i].own), argv);
        spelling_offer(&spelling, commands[i].name, strlen(commands[i].name));
    }
    if (name[0] == '-' || strchr(name, '/') != NULL)
        give_up(STATUS_BAD_USAGE, _("a command comes first. Did you mean: heapguard run %s"), name);
    give_up(STATUS_BAD_USAGE, _("there is no command '%s'. Did you mean '%s'?"), name,
            spelling.nearest);
}

int main(int argc, char **argv)
{
    start_language();
    if (argc > 0 && strcmp(basename(argv[0]), "mem_shell") == 0)
        return perform("shell", argc, argv);
    if (argc < 2)
        return print_usage(stderr, STATUS_BAD_USAGE);
    if (flag_is_help(argv[1]) || strcmp(argv[1], "help") == 0)
        return print_usage(stdout, EXIT_SUCCESS);
    if (strcmp(argv[1], "--version") == 0)
        return puts("heapguard " HEAPGUARD_VERSION) < 0;
    return perform(argv[1], argc - 1, argv + 1);
}
