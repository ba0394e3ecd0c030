/* heapguard cc: runs the compiler with the checks, and says so if some are missing. */
#include "cli/build/tally.h"
#include "cli/cc/checks.h"
#include "cli/cc/clang_flags.h"
#include "cli/cc/invocation.h"
#include "cli/cc/stamps.h"
#include "cli/cc/subprocess.h"
#include "cli/cc/substitute.h"
#include "cli/commands.h"
#include "cli/complain.h"
#include "cli/flags.h"

#include <stdio.h>
#include <string.h>

static const char usage[] = N_(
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
    "HEAPGUARD_CC names another compiler, as does a CC or CXX that is plainly a gcc or a clang.\n");

static int list_checks(struct choice *choice)
{
    choice_seek_all_checks(choice);
    checks_list(choice->substitute.path != NULL ? &choice->substitute : &choice->named);
    if (choice->shortfall != NULL)
        printf("\n%s\n", choice->shortfall);
    return fflush(stdout) != 0;
}

/* Some code could never call the library. Shared libraries are often linked with -nostdlib. */
static bool can_be_checked(const struct line *line)
{
    return !line->lacks_operand && !line->is_32_bit && !(line->is_unhosted && line->sources > 0);
}

static int compile_plainly(const struct compiler *compiler, const struct line *line)
{
    if (line->is_32_bit && invocation_links(line))
        give_up(STATUS_CANNOT_RUN, _("32-bit programs cannot be checked. Build it without -m32"));
    if (!line->lacks_operand && !line->only_reads && line->sources > 0)
        complain(line->is_32_bit
                     ? _("note: 32-bit code cannot be checked, so it is compiled plainly")
                     : _("note: code that runs without the C library cannot be checked, so it is "
                         "compiled plainly"));
    struct words command = {0};
    words_add(&command, compiler->name);
    words_add_all(&command, (const char *const *)line->kept.list);
    return subprocess_run(compiler->path, command.list);
}

/* A build system's probe is to learn what the named compiler does. */
static bool may_have_substitute(const struct line *line)
{
    return line->has_input && !line->is_probe && !clang_flags_need_clang(&line->kept);
}

static int compile_with_checks(struct choice *choice, const struct line *line)
{
    if ((line->has_input || line->has_header) && !line->only_reads)
        choice_seek_all_checks(choice);
    if (!may_have_substitute(line))
        choice->substitute.path = NULL;
    if (choice->substitute.path != NULL)
        return substitute_compile(choice, line);
    return subprocess_run(choice->named.path, invocation_checked(&choice->named, line).list);
}

/* A build hears of every step, and tells the user at its end. Otherwise the link does. */
static void tell_of(const struct choice *choice, const struct line *line)
{
    struct tally work = {.compiled = line->only_reads ? 0 : line->sources,
                         .linked = invocation_links(line)};
    const char *shortfall = work.compiled > 0 ? choice->shortfall : NULL;
    const char *stamped =
        work.linked ? stamps_explain_shortfall(line->output, &line->objects) : NULL;
    if (stamped != NULL)
        shortfall = choice->shortfall ?: stamped;
    if (shortfall != NULL)
        snprintf(work.shortfall, sizeof work.shortfall, "%s", shortfall);
    if (choice->substitute.path != NULL && work.compiled > 0)
        snprintf(work.substitution, sizeof work.substitution, "%s", substitute_describe(choice));
    if (!tally_add(&work) && work.linked && shortfall != NULL)
        complain(_("note: %s has fewer checks than it could. %s"), line->output, shortfall);
}

static int compile(enum language language, int argc, char **argv)
{
    if (argc == 2 && flag_is_help(argv[1]))
        return fputs(_(usage), stdout) < 0;
    struct choice choice = choice_find_named(language);
    if (argc == 2 && strcmp(argv[1], "--checks") == 0)
        return list_checks(&choice);
    struct line line = line_read(argv + 1);
    if (!can_be_checked(&line))
        return compile_plainly(&choice.named, &line);
    int status = compile_with_checks(&choice, &line);
    if (line.is_probe)
        tally_add(&(struct tally){.probes = 1});
    else if (status != 0)
        tally_add(&(struct tally){.failed = 1});
    else
        tell_of(&choice, &line);
    return status;
}

int command_cc(int argc, char **argv)
{
    return compile(LANGUAGE_C, argc, argv);
}

int command_cxx(int argc, char **argv)
{
    return compile(LANGUAGE_CXX, argc, argv);
}
