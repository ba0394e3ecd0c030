#include "cli/build/stand_ins.h"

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

struct compiler {
    char *path;
    struct compiler *next;
};

/* As gcc, g++-12 or x86_64-linux-gnu-gcc. A compiler for another machine is left alone. */
static bool is_compiler_name(const char *name)
{
    static char *pattern;
    struct utsname system;
    if (pattern == NULL && uname(&system) == 0)
        pattern = formatted("?(%s-*linux-?(gnu-))@(cc|gcc|clang|c++|g++|clang++)?(-+([0-9.]))",
                            system.machine);
    return pattern != NULL && fnmatch(pattern, name, FNM_EXTMATCH) == 0;
}

static bool is_known(const struct compiler *list, const char *name)
{
    while (list != NULL && strcmp(basename(list->path), name) != 0)
        list = list->next;
    return list != NULL;
}

static void add_compilers_in(const char *folder, struct compiler **list)
{
    DIR *files = opendir(folder);
    for (struct dirent *file; files != NULL && (file = readdir(files)) != NULL;) {
        if (!is_compiler_name(file->d_name) || is_known(*list, file->d_name) ||
            faccessat(dirfd(files), file->d_name, X_OK, 0) != 0)
            continue;
        struct compiler *compiler = allocated(sizeof *compiler);
        *compiler = (struct compiler){formatted("%s/%s", folder, file->d_name), *list};
        *list = compiler;
    }
    if (files != NULL)
        closedir(files);
}

/* The first of each name. An outer build's stand-ins are no compilers. */
static struct compiler *find_compilers(void)
{
    struct compiler *list = NULL;
    char *path = formatted("%s", getenv("PATH") ?: "/usr/bin:/bin");
    for (char *rest = path, *folder; (folder = strsep(&rest, ":")) != NULL;)
        if (folder[0] == '/' && fnmatch("*/heapguard*/" FOLDER_PREFIX "*", folder, 0) != 0)
            add_compilers_in(folder, &list);
    free(path);
    return list;
}

static void print_quoted(FILE *script, const char *word)
{
    fputc('\'', script);
    for (; *word != '\0'; word++)
        if (*word == '\'')
            fputs("'\\''", script);
        else
            fputc(*word, script);
    fputc('\'', script);
}

/* One that is there already stays untouched: builds that depend on it would start again. */
static bool write_stand_in(const char *folder, const char *compiler)
{
    char *path = formatted("%s/%s", folder, basename(compiler));
    char *draft = formatted("%s.%d", path, getpid());
    FILE *script = access(path, X_OK) == 0 ? NULL : fopen(draft, "we");
    if (script != NULL) {
        fputs("#!/bin/sh\nHEAPGUARD_CC=", script);
        print_quoted(script, compiler);
        fputs(" exec ", script);
        print_quoted(script, home_folder());
        fputs("/bin/heapguard cc \"$@\"\n", script);
        if (fclose(script) != 0 || chmod(draft, S_IRWXU) != 0 || rename(draft, path) != 0)
            unlink(draft);
    }
    bool runs = access(path, X_OK) == 0;
    free(draft);
    free(path);
    return runs;
}

/* Each set of compilers has its own folder, whose name is the same every time. */
static char *fill_folder_under(const char *parent, const struct compiler *compilers)
{
    if (parent == NULL || strchr(parent, ':') != NULL)
        return NULL;
    uint64_t hash = home_hash(home_folder());
    for (const struct compiler *each = compilers; each != NULL; each = each->next)
        hash += home_hash(each->path);
    char *folder = formatted("%s/" FOLDER_PREFIX "%016llx", parent, (unsigned long long)hash);
    mkdir(folder, S_IRWXU);
    for (const struct compiler *each = compilers; each != NULL; each = each->next)
        if (!write_stand_in(folder, each->path)) {
            free(folder);
            return NULL;
        }
    return folder;
}

static char *cache_folder(void)
{
    const char *chosen = getenv("XDG_CACHE_HOME") ?: "", *home = getenv("HOME") ?: "";
    if (chosen[0] != '/' && home[0] != '/')
        return NULL;
    char *cache = chosen[0] == '/' ? formatted("%s", chosen) : formatted("%s/.cache", home);
    char *ours = formatted("%s/heapguard", cache);
    mkdir(cache, S_IRWXU);
    mkdir(ours, S_IRWXU);
    free(cache);
    return ours;
}

char *stand_ins_make(void)
{
    struct compiler *compilers = find_compilers();
    if (compilers == NULL)
        give_up(STATUS_CANNOT_RUN, "there is no gcc or clang on PATH, so nothing can be rebuilt");
    char *folder = fill_folder_under(cache_folder(), compilers)
                       ?: fill_folder_under(home_private_folder(), compilers);
    if (folder == NULL)
        give_up(STATUS_CANNOT_RUN,
                "cannot put scripts that run in ~/.cache/heapguard or in /tmp: %s. "
                "XDG_CACHE_HOME can name another folder",
                strerror(errno));
    return folder;
}
