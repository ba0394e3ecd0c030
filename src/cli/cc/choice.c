#include "cli/cc/choice.h"

#include "cli/build/shims.h"
#include "cli/cc/plugin.h"
#include "cli/complain.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

/* Far ahead of any that has been released. */
enum { NEWEST_GCC = 30 };

static const char *setting(const char *variable)
{
    const char *value = getenv(variable);
    return value != NULL && value[0] != '\0' ? value : NULL;
}

/* CC and CXX are often this very command. */
static const char *plain_compiler(const char *variable, const char *pattern, const char *otherwise)
{
    const char *name = setting(variable);
    return name && !strchr(name, ' ') && fnmatch(pattern, basename(name), FNM_EXTMATCH) == 0
               ? name
               : otherwise;
}

static const char *users_name(enum language language)
{
    const char *ours = setting("HEAPGUARD_CC");
    if (language == LANGUAGE_C)
        return ours ? ours : plain_compiler("CC", "?(*-)@(gcc|clang)?(-[0-9]*)", "gcc");
    return ours ? compiler_cxx_twin(ours)
                : plain_compiler("CXX", "?(*-)@(g|clang)++?(-[0-9]*)", "g++");
}

struct choice choice_find_named(enum language language)
{
    const char *shimmed = shims_leave();
    struct choice choice = {.named = compiler_examine(shimmed ?: users_name(language)),
                            .by_shim = shimmed != NULL};
    if (choice.named.path == NULL)
        give_up(STATUS_NOT_FOUND,
                _("%s: command not found. HEAPGUARD_CC can name another compiler"),
                choice.named.name);
    return choice;
}

/* A bare gcc or g++ asks for no particular version. */
static bool is_any_gcc(const char *name)
{
    return strcmp(name, "gcc") == 0 || strcmp(name, "g++") == 0;
}

/* Of those that are new enough but lack the plugin, the first gives the advice. */
static bool try_substitute(struct choice *choice, const char *name)
{
    struct compiler gcc =
        compiler_examine(compiler_is_for_cxx(choice->named.name) ? compiler_cxx_twin(name) : name);
    if (gcc.gcc_version < OLDEST_FULL_GCC)
        return false;
    const char *shortfall = plugin_provide(&gcc);
    choice->shortfall = shortfall != NULL ? choice->shortfall ?: shortfall : NULL;
    if (shortfall == NULL)
        choice->substitute = gcc;
    return shortfall == NULL;
}

static void try_each_gcc(struct choice *choice)
{
    if (try_substitute(choice, "gcc"))
        return;
    for (int version = NEWEST_GCC; version >= OLDEST_FULL_GCC; version--)
        if (try_substitute(choice, formatted("gcc-%d", version)))
            return;
    if (choice->shortfall == NULL)
        choice->shortfall = formatted(
            _("heapguard's plugin needs gcc %1$d or later, and none is installed. To get "
              "all checks, run: sudo apt-get install gcc-%1$d g++-%1$d gcc-%1$d-plugin-dev"),
            OLDEST_FULL_GCC);
}

void choice_seek_all_checks(struct choice *choice)
{
    const char *wish = choice->by_shim ? setting("HEAPGUARD_CC") ?: "gcc" : choice->named.name;
    if (choice->named.gcc_version >= OLDEST_FULL_GCC)
        choice->shortfall = plugin_provide(&choice->named);
    else if (is_any_gcc(wish))
        try_each_gcc(choice);
    else if (!try_substitute(choice, wish) && choice->shortfall == NULL)
        choice->shortfall = formatted(_("%s was asked for, and heapguard's plugin needs gcc %d or "
                                        "later. To get all checks, run: export HEAPGUARD_CC=gcc"),
                                      wish, OLDEST_FULL_GCC);
}
