#include "cli/build/shims.h"

#include "cli/cc/subprocess.h"
#include "cli/complain.h"
#include "cli/home.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <unistd.h>

#define FOLDER_PREFIX "compilers-"
#define VARIABLE_SHIMMED "HEAPGUARD_PRIVATE_SHIMMED"
#define MESON "meson"

struct tool {
    char *path;
    struct tool *next;
};

/* As gcc, g++-12 or x86_64-linux-gnu-gcc. A compiler for another machine is left alone. */
static bool needs_shim(const char *name)
{
    static char *pattern;
    struct utsname system;
    if (pattern == NULL && uname(&system) == 0)
        pattern = formatted("?(%s-*linux-?(gnu-))@(cc|gcc|clang|c++|g++|clang++)?(-+([0-9.]))",
                            system.machine);
    return strcmp(name, MESON) == 0 ||
           (pattern != NULL && fnmatch(pattern, name, FNM_EXTMATCH) == 0);
}

static bool is_known(const struct tool *list, const char *name)
{
    while (list != NULL && strcmp(basename(list->path), name) != 0)
        list = list->next;
    return list != NULL;
}

static void add_tools_in(const char *folder, struct tool **list)
{
    DIR *files = opendir(folder);
    for (struct dirent *file; files != NULL && (file = readdir(files)) != NULL;) {
        if (!needs_shim(file->d_name) || is_known(*list, file->d_name) ||
            faccessat(dirfd(files), file->d_name, X_OK, 0) != 0)
            continue;
        struct tool *tool = allocated(sizeof *tool);
        *tool = (struct tool){formatted("%s/%s", folder, file->d_name), *list};
        *list = tool;
    }
    if (files != NULL)
        closedir(files);
}

static bool holds_shims(const char *folder)
{
    return fnmatch("*/heapguard*/" FOLDER_PREFIX "*", folder, 0) == 0;
}

static char *search_path(void)
{
    return formatted("%s", getenv("PATH") ?: "/usr/bin:/bin");
}

/* The first of each name, but for an outer build's shims. */
static struct tool *find_tools(void)
{
    struct tool *list = NULL;
    char *path = search_path();
    for (char *rest = path, *folder; (folder = strsep(&rest, ":")) != NULL;)
        if (folder[0] == '/' && !holds_shims(folder))
            add_tools_in(folder, &list);
    free(path);
    return list;
}

static char *quoted(const char *word)
{
    char *quote = allocated(4 * strlen(word) + 3), *end = stpcpy(quote, "'");
    for (; *word != '\0'; word++)
        end = *word == '\'' ? stpcpy(end, "'\\''") : mempcpy(end, word, 1);
    *end = '\'';
    return quote;
}

/* Meson remembers a compiler as it was named, so it has to hear a shim's whole path. */
static char *script_for(const char *tool)
{
    if (strcmp(basename(tool), MESON) == 0)
        return formatted("#!/bin/sh\n"
                         "path=$(command -v \"${CC:-cc}\") && export CC=\"$path\"\n"
                         "path=$(command -v \"${CXX:-c++}\") && export CXX=\"$path\"\n"
                         "exec %s \"$@\"\n",
                         quoted(tool));
    return formatted("#!/bin/sh\n" VARIABLE_SHIMMED "=%s exec %s/bin/heapguard cc \"$@\"\n",
                     quoted(tool), quoted(home_folder()));
}

static bool is_written(const char *path, const char *script)
{
    char *text = read_all(open(path, O_RDONLY | O_CLOEXEC));
    bool same = strcmp(text, script) == 0;
    free(text);
    return same && access(path, X_OK) == 0;
}

/* One that is right already stays untouched: builds that depend on it would start again. */
static bool write_shim(const char *folder, const char *tool)
{
    char *path = formatted("%s/%s", folder, basename(tool)), *script = script_for(tool);
    char *draft = formatted("%s.%d", path, getpid());
    FILE *file = is_written(path, script) ? NULL : fopen(draft, "we");
    if (file != NULL) {
        fputs(script, file);
        if (fclose(file) != 0 || chmod(draft, S_IRWXU) != 0 || rename(draft, path) != 0)
            unlink(draft);
    }
    bool written = is_written(path, script);
    free(draft);
    free(script);
    free(path);
    return written;
}

/* Each set of tools has its own folder, whose name is the same every time. */
static char *fill_folder_under(const char *parent, const struct tool *tools)
{
    if (parent == NULL || strchr(parent, ':') != NULL)
        return NULL;
    uint64_t hash = home_hash(home_folder());
    for (const struct tool *each = tools; each != NULL; each = each->next)
        hash += home_hash(each->path);
    char *folder = formatted("%s/" FOLDER_PREFIX "%016llx", parent, (unsigned long long)hash);
    mkdir(folder, S_IRWXU);
    for (const struct tool *each = tools; each != NULL; each = each->next)
        if (!write_shim(folder, each->path)) {
            free(folder);
            return NULL;
        }
    return folder;
}

void shims_enter(void)
{
    struct tool *tools = find_tools();
    if (tools == NULL)
        give_up(STATUS_CANNOT_RUN,
                _("there is no gcc or clang on PATH, so nothing can be rebuilt"));
    char *folder = fill_folder_under(home_cache_folder(), tools)
                       ?: fill_folder_under(home_private_folder(), tools);
    if (folder == NULL)
        give_up(STATUS_CANNOT_RUN,
                _("cannot put scripts that run in ~/.cache/heapguard or in /tmp: %s. "
                  "XDG_CACHE_HOME can name another folder"),
                strerror(errno));
    setenv("PATH", formatted("%s:%s", folder, search_path()), true);
    /* What ccache has kept would not pass through a shim, and may have other checks. */
    setenv("CCACHE_DISABLE", "1", true);
}

const char *shims_leave(void)
{
    char *path = search_path(), *kept = NULL;
    for (char *rest = path, *folder; (folder = strsep(&rest, ":")) != NULL;)
        if (!holds_shims(folder))
            kept = kept != NULL ? formatted("%s:%s", kept, folder) : folder;
    setenv("PATH", kept ?: "", true);
    const char *shimmed = getenv(VARIABLE_SHIMMED);
    shimmed = shimmed != NULL ? formatted("%s", shimmed) : NULL;
    unsetenv(VARIABLE_SHIMMED);
    return shimmed;
}
