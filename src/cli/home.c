#include "cli/home.h"

#include "cli/complain.h"

#include <errno.h>
#include <inttypes.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

const char *home_folder(void)
{
    static char folder[PATH_MAX];
    if (folder[0] != '\0')
        return folder;
    if (readlink("/proc/self/exe", folder, sizeof folder - 1) < 0 &&
        realpath((const char *)getauxval(AT_EXECFN), folder) == NULL)
        give_up(STATUS_CANNOT_RUN, _("cannot find my own file: %s"), strerror(errno));
    dirname(dirname(folder));
    char *library = formatted("%s/lib/" LIBRARY_FILE, folder);
    if (access(library, R_OK) != 0)
        give_up(STATUS_CANNOT_RUN,
                _("cannot read my library %s: %s. To use heapguard from another folder, "
                  "install it or make a symbolic link to it; a copy does not work"),
                library, strerror(errno));
    free(library);
    return folder;
}

char *home_private_folder(void)
{
    char *path = formatted("/tmp/heapguard-%u", geteuid());
    struct stat folder;
    mkdir(path, S_IRWXU);
    if (lstat(path, &folder) == 0 && S_ISDIR(folder.st_mode) && folder.st_uid == geteuid() &&
        (folder.st_mode & (S_IWGRP | S_IWOTH)) == 0)
        return path;
    free(path);
    return NULL;
}

char *home_cache_folder(void)
{
    const char *chosen = getenv("XDG_CACHE_HOME") ?: "", *home = getenv("HOME") ?: "";
    if (chosen[0] != '/' && home[0] != '/')
        return NULL;
    char *cache = chosen[0] == '/' ? formatted("%s", chosen) : formatted("%s/.cache", home);
    char *path = formatted("%s/heapguard", cache);
    mkdir(cache, S_IRWXU);
    mkdir(path, S_IRWXU);
    free(cache);
    struct stat folder;
    struct statvfs mount;
    if (stat(path, &folder) == 0 && folder.st_uid == geteuid() && access(path, W_OK) == 0 &&
        statvfs(path, &mount) == 0 && (mount.f_flag & ST_NOEXEC) == 0)
        return path;
    free(path);
    return NULL;
}

uint64_t home_hash(const char *string)
{
    static const uint64_t fnv_prime = 0x100000001b3;
    uint64_t hash = 0;
    for (; *string != '\0'; string++)
        hash = (hash ^ (unsigned char)*string) * fnv_prime;
    return hash;
}

const char *home_libraries(const char *awkward)
{
    char *libraries = formatted("%s/lib", home_folder());
    if (strpbrk(libraries, awkward) == NULL)
        return libraries;
    char *folder = home_private_folder();
    char *alias = formatted("%s/%" PRIx64, folder ?: "", home_hash(libraries));
    if (folder == NULL || (symlink(libraries, alias) != 0 && errno != EEXIST))
        give_up(STATUS_CANNOT_RUN,
                _("the loader cannot take a path with any of '%s' in it, as %s has, "
                  "and I cannot make a link to it in a folder of your own at /tmp/heapguard-%u"),
                awkward, libraries, geteuid());
    free(folder);
    free(libraries);
    return alias;
}
