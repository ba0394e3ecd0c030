/* Runs the compiler with the flags that add the checks, and links with the library. */
#include "cli/build/tally.h"
#include "cli/cc/checks.h"
#include "cli/commands.h"
#include "cli/complain.h"
#include "cli/flags.h"
#include "cli/home.h"

#include <errno.h>
#include <fnmatch.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const char usage[] =
    "Usage: heapguard cc [COMPILER ARGUMENT]...\n"
    "       heapguard c++ [COMPILER ARGUMENT]...\n"
    "Compiles and links as gcc or g++ does, but so that every use of memory is checked.\n"
    "The program then runs by itself, and reads its options from HEAPGUARD_OPTIONS.\n"
    "\n"
    "  heapguard cc program.c -o program\n"
    "  make CC=\"heapguard cc\" CXX=\"heapguard c++\"\n"
    "\n"
    "  --checks  list the checks that are on and off with this compiler, and why\n"
    "\n"
    "HEAPGUARD_CC names another compiler, as does a CC or CXX that is plainly a gcc or a clang.\n";

static void add_library(struct words *command)
{
    const char *folder = home_libraries(":$");
    WORDS_ADD(command, "-Xlinker", formatted("%s/heapguard/start.o", folder));
    WORDS_ADD(command, "-Wl,--push-state,--no-as-needed,-Bdynamic", "-Xlinker",
              formatted("%s/" LIBRARY_FILE, folder), "-Wl,--pop-state", "-Xlinker", "-rpath",
              "-Xlinker", folder);
}

/* Our library follows the user's own, whose functions may have the names of its wrappers, and
 * precedes those whose functions it replaces. The plugin has to see each function through to its
 * machine code, so it cannot leave that to the linker. */
static void add_arguments(struct words *command, const struct compiler_line *line, bool links,
                          bool has_plugin)
{
    for (size_t i = 0; i < line->kept.count; i++) {
        const char *word = line->kept.list[i];
        if (links && word == line->first_replaced)
            add_library(command);
        if (!has_plugin || fnmatch("-flto?(=*)", word, FNM_EXTMATCH) != 0)
            words_add(command, word);
    }
    if (links && line->first_replaced == NULL)
        add_library(command);
}

static int compile(enum language language, int argc, char **argv)
{
    if (argc == 2 && flag_is_help(argv[1]))
        return fputs(usage, stdout) < 0;
    struct compiler_line line = compiler_line_read(argv + 1);
    if (line.has_input && !line.stops_early && line.is_32_bit)
        give_up(STATUS_CANNOT_RUN, "32-bit programs cannot be checked. Build it without -m32");
    /* Some code could never call the library. Shared libraries are often linked with -nostdlib. */
    bool checked =
        !line.lacks_operand && !line.is_32_bit && !(line.is_unhosted && line.sources > 0);
    bool links = checked && line.has_input && !line.stops_early;
    if (!checked && !line.lacks_operand && !line.only_reads && line.sources > 0)
        complain("note: %s cannot be checked, so it is compiled plainly",
                 line.is_32_bit ? "32-bit code" : "code that runs without the C library");
    tally_add(line.is_probe ? (struct tally){.probes = 1}
                            : (struct tally){checked && !line.only_reads ? line.sources : 0,
                                             .linked = links});

    struct compiler compiler = compiler_find(language);
    if (argc == 2 && strcmp(argv[1], "--checks") == 0) {
        checks_list(&compiler);
        return fflush(stdout) != 0;
    }
    struct words command = {0};
    words_add(&command, compiler.name);
    if (checked)
        checks_add_defaults(&command, &compiler);
    add_arguments(&command, &line, links, checked && compiler.plugin == PLUGIN_FITS);
    if (checked)
        checks_add(&command, &compiler);
    execv(compiler.path, command.list);
    give_up(errno == ENOENT ? STATUS_NOT_FOUND : STATUS_CANNOT_RUN, "%s: %s", compiler.name,
            strerror(errno));
}

int command_cc(int argc, char **argv)
{
    return compile(LANGUAGE_C, argc, argv);
}

int command_cxx(int argc, char **argv)
{
    return compile(LANGUAGE_CXX, argc, argv);
}
