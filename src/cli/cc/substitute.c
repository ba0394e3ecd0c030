#include "cli/cc/substitute.h"

#include "cli/cc/clang_flags.h"
#include "cli/cc/invocation.h"
#include "cli/cc/subprocess.h"
#include "cli/complain.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* So that each compiler can read it. */
static void keep_stdin(void)
{
    const char *source = read_all(dup(STDIN_FILENO));
    int copy = memfd_create("source", 0);
    if (dprintf(copy, "%s", source) < 0 || dup2(copy, STDIN_FILENO) < 0)
        give_up(STATUS_CANNOT_RUN, _("cannot keep the source from standard input: %s"),
                strerror(errno));
    close(copy);
}

static void rewind_stdin(const struct line *line)
{
    if (line->reads_stdin)
        lseek(STDIN_FILENO, 0, SEEK_SET);
}

/* clang's warnings come from its parser. Many of gcc's come later, so it does the whole job. */
static int judge(const struct compiler *named, const struct line *line)
{
    struct words command = invocation_plain(named, line);
    if (named->is_clang)
        words_add(&command, "-fsyntax-only");
    rewind_stdin(line);
    return subprocess_run(named->path, command.list);
}

/* The source has passed, so gcc must accept as much as it can, and in the older language. */
static struct words lenient_invocation(const struct compiler *gcc, struct line line)
{
    struct words arguments = clang_flags_for_gcc(&line.kept);
    line.kept = (struct words){0};
    WORDS_ADD(&line.kept, "-w", "-fpermissive", "-std=gnu17");
    words_add_all(&line.kept, (const char *const *)arguments.list);
    return invocation_checked(gcc, &line);
}

/* Gives NULL if it has made the code, and else all that it said. */
static const char *refusal_of(const struct compiler *gcc, const struct line *line)
{
    struct words command = lenient_invocation(gcc, *line);
    char *said = NULL;
    rewind_stdin(line);
    int status = subprocess_capture(gcc->path, command.list, &said);
    if (status != 0 && line->sources > 0) {
        /* This accepts more sizes of arrays, but fewer uses of &. See compiler/constants.cc. */
        words_add(&command, "-fplugin-arg-plugin-fold-constants");
        rewind_stdin(line);
        status = subprocess_capture(gcc->path, command.list, &said);
    }
    if (status != 0)
        return said;
    /* With no warnings, that is the linker's. */
    fputs(said, stderr);
    return NULL;
}

static char *first_error(const char *said)
{
    const char *start = strstr(said, "error") ?: said;
    while (start > said && start[-1] != '\n')
        start--;
    return formatted("%.*s", (int)strcspn(start, "\n"), start);
}

int substitute_compile(struct choice *choice, const struct line *line)
{
    if (line->reads_stdin)
        keep_stdin();
    int status = line->sources > 0 ? judge(&choice->named, line) : 0;
    const char *refusal = status == 0 ? refusal_of(&choice->substitute, line) : NULL;
    if (refusal == NULL)
        return status;
    if (line->sources > 0)
        choice->shortfall =
            formatted(_("%s refused what %s accepts. To get all checks, mend what it said: %s"),
                      choice->substitute.name, basename(choice->named.name), first_error(refusal));
    choice->substitute.path = NULL;
    struct words command = invocation_checked(&choice->named, line);
    words_add(&command, "-w");
    rewind_stdin(line);
    return subprocess_run(choice->named.path, command.list);
}

const char *substitute_describe(const struct choice *choice)
{
    const char *named = basename(choice->named.name);
    if (!choice->named.is_clang)
        return formatted(
            _("%s is too old for all checks, so it only judged the source, and %s made "
              "the code."),
            named, choice->substitute.name);
    return formatted(
        _("%1$s judged the source, and %2$s made the code, for the sake of its checks. "
          "The two may evaluate arguments in different orders. "
          "HEAPGUARD_CC=%1$s forbids this."),
        named, choice->substitute.name);
}
