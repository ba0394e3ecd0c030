#include "cli/cc/invocation.h"

#include "cli/cc/checks.h"
#include "cli/cc/stamps.h"
#include "cli/complain.h"
#include "cli/home.h"

#include <fnmatch.h>

bool invocation_links(const struct line *line)
{
    return line->has_input && !line->stops_early;
}

static void add_library(struct words *command, const struct line *line)
{
    const char *folder = home_libraries(":$");
    WORDS_ADD(command, "-Xlinker", formatted("%s/heapguard/start.o", folder));
    if (stamps_find_plain_object(&line->objects) != NULL)
        WORDS_ADD(command, "-Xlinker", formatted("%s/heapguard/reduced_stamp.o", folder));
    WORDS_ADD(command, "-Wl,--push-state,--no-as-needed,-Bdynamic", "-Xlinker",
              formatted("%s/" LIBRARY_FILE, folder), "-Wl,--pop-state", "-Xlinker", "-rpath",
              "-Xlinker", folder);
}

/* Our library follows the user's own, whose functions may have the names of its wrappers, and
 * precedes those whose functions it replaces. The plugin has to see each function through to its
 * machine code, so it cannot leave that to the linker. */
static void add_arguments(struct words *command, const struct compiler *compiler,
                          const struct line *line)
{
    for (size_t i = 0; i < line->kept.count; i++) {
        const char *word = line->kept.list[i];
        if (invocation_links(line) && word == line->first_replaced)
            add_library(command, line);
        if (compiler->plugin == NULL || fnmatch("-flto?(=*)", word, FNM_EXTMATCH) != 0)
            words_add(command, word);
    }
    if (invocation_links(line) && line->first_replaced == NULL)
        add_library(command, line);
    WORDS_ADD(command, "-idirafter", formatted("%s/include", home_folder()), "-idirafter",
              formatted("%s/include/heapguard", home_folder()));
    /* A step that only links or only reads needs few of our flags. */
    if (compiler->is_clang)
        WORDS_ADD(command, "-Qunused-arguments");
}

struct words invocation_plain(const struct compiler *compiler, const struct line *line)
{
    struct words command = {0};
    words_add(&command, compiler->name);
    add_arguments(&command, compiler, line);
    return command;
}

struct words invocation_checked(const struct compiler *compiler, const struct line *line)
{
    struct words command = {0};
    words_add(&command, compiler->name);
    checks_add_defaults(&command, compiler);
    add_arguments(&command, compiler, line);
    checks_add(&command, compiler);
    /* From a folder of system headers, so that -MMD does not list it. */
    if (compiler->plugin == NULL && line->sources > 0 && !line->only_reads)
        WORDS_ADD(&command, "-idirafter", formatted("%s/lib/heapguard", home_folder()), "-include",
                  "heapguard_reduced_stamp.h");
    return command;
}
