#include "runtime/report/advice.h"

#include "base/imports.h"
#include "base/options.h"
#include "base/pages.h"
#include "runtime/report/locate.h"
#include "runtime/report/words.h"

#include <inttypes.h>
#include <string.h>
#include <sys/single_threaded.h>

enum { COMMAND_LINE_LIMIT = 200 };

static char **arguments;

/* glibc gives constructors the arguments of main. */
__attribute__((constructor)) static void note_arguments(int count, char **values)
{
    arguments = count > 0 ? values : NULL;
}

/* False if a shell would not read it back as it is, even in quotes. */
static bool add_argument(struct text *line, const char *argument)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:@%";
    if (!pages_readable((uintptr_t)argument))
        return false;
    size_t length = strlen(argument);
    const char *quote = length > 0 && strspn(argument, plain) == length ? "" : "'";
    text_format(line, " %s", quote);
    size_t start = line->length;
    text_add_escaped(line, argument, length);
    bool unchanged = line->length - start == length && strchr(argument, '\'') == NULL;
    text_add(line, quote);
    return unchanged && !line->truncated;
}

static void add_command_line(struct text *command)
{
    char buffer[COMMAND_LINE_LIMIT];
    struct text line = TEXT_OVER(buffer);
    bool whole = arguments != NULL;
    for (char **each = arguments; whole && *each != NULL; each++)
        whole = add_argument(&line, *each);
    text_add(command, whole ? buffer : " PROGRAM [ARGUMENT]...");
}

void advice_for_damage(struct text *sentence, struct text *command, const struct finding *finding)
{
    int64_t watch = finding->block.number;
    if (finding_offset(finding) < 0 && !finding->block.freed)
        watch = -watch;
    /* Threads race for block numbers. And a watch that is on already has evidently not helped. */
    bool can_watch = __libc_single_threaded && options.watch != watch;
    if (finding->block.in_arena) {
        text_add(sentence, "To see the line that did it, ");
        text_add(sentence, options.arena != 0 ? "run without the arena option, or if the program "
                                                "calls the arena itself, "
                                              : "");
        text_add(sentence, "run the program under valgrind, or build it with -fsanitize=address.");
        return;
    }
    if (imports_has_rebuilt_code()) {
        text_add(sentence, "Code that \"heapguard cc\" did not rebuild, such as a library or the "
                           "kernel, did the write: look at the calls that were given this block.");
        text_add(sentence, can_watch ? " This may show which, with the same input:" : "");
    } else {
        text_add(
            sentence,
            "To see the line that did it, build with \"heapguard cc\" in place of gcc or clang");
        text_add(sentence, can_watch ? ", or run this, with the same input:" : ".");
    }
    if (!can_watch)
        return;
    text_format(command, "heapguard run --watch=%" PRId64, watch);
    add_command_line(command);
}

void advice_for_source(struct text *sentence, const struct trail *trail, bool is_leak)
{
    const struct place *lead = lead_of(trail);
    if (!dossier.answered) {
        text_add(sentence, "There are no line numbers, because heapguard could not run ");
        words_add_path(sentence, locate_symbolizer());
        text_add(sentence, ". To look one up: addr2line -e ");
        words_add_path(sentence, string_of(lead->module));
        text_format(sentence, " 0x%" PRIx64, lead->offset - !lead->interrupted);
    } else if (lead->owner != OWNER_USER) {
        if (is_leak)
            text_add(sentence,
                     "All of these calls are in the system's code. To see further out, raise "
                     "--frames; for a program that is not yours, use --leaks=off.");
    } else if (lead->line == 0) {
        text_add(sentence, "To see file names, lines and variables here, compile with -g.");
    } else if (trail->source != SOURCE_READ) {
        words_add_path(sentence, string_of(lead->file));
        text_add(sentence, trail->source == SOURCE_NEWER
                               ? " has changed since the program was built, so its lines may have "
                                 "moved. Build it again."
                               : " could not be read. With the source in place, this report shows "
                                 "its lines and their variables.");
    }
}
