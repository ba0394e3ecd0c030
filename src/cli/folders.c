#include "cli/folders.h"

#include "cli/complain.h"

#include <errno.h>
#include <fcntl.h>
#include <fts.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

/* A link may lead anywhere. */
enum { MOST_GIB = 1, MOST_FILES = 100000, TELLING_BYTES = 64 };

char *folder_make_temporary(void)
{
    const char *chosen = getenv("TMPDIR");
    bool usable = chosen != NULL && chosen[0] == '/' && strstr(chosen, "%p") == NULL;
    char *path = formatted("%s/heapguard-XXXXXX", usable ? chosen : "/tmp");
    if (mkdtemp(path) == NULL)
        give_up(STATUS_CANNOT_RUN, _("cannot make %s: %s. Name a folder for such files in TMPDIR"),
                path, strerror(errno));
    return path;
}

void folder_remove(const char *path)
{
    FTS *tree =
        fts_open((char *[]){(char *)path, NULL}, FTS_PHYSICAL | FTS_NOCHDIR | FTS_XDEV, NULL);
    if (tree == NULL)
        return;
    for (const FTSENT *entry; (entry = fts_read(tree)) != NULL;)
        if (entry->fts_info == FTS_D)
            chmod(entry->fts_path, S_IRWXU);
        else
            remove(entry->fts_path);
    fts_close(tree);
}

bool file_is_binary(const char *path)
{
    char start[TELLING_BYTES];
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    ssize_t count = read(file, start, sizeof start);
    close(file);
    return count > 0 && memchr(start, '\0', (size_t)count) != NULL;
}

static bool copy_file(const char *from, const char *to, const struct stat *status)
{
    /* What the student compiled is to look older than its source, so that make compiles it again.
     */
    static const struct timespec long_ago = {.tv_sec = 24L * 60 * 60};
    struct timespec times[2] = {status->st_atim, file_is_binary(from) ? long_ago : status->st_mtim};
    int source = open(from, O_RDONLY | O_CLOEXEC);
    if (source < 0)
        return false;
    int copy = open(to, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                    (status->st_mode & S_IXUSR) | S_IRUSR | S_IWUSR);
    ssize_t sent = 1;
    for (off_t at = 0; copy >= 0 && sent > 0 && at < status->st_size;)
        sent = sendfile(copy, source, &at, (size_t)(status->st_size - at));
    bool copied = copy >= 0 && sent >= 0 && futimens(copy, times) == 0;
    close(source);
    if (copy >= 0)
        close(copy);
    return copied;
}

/* Pipes, devices, and links that lead nowhere or in a circle are left out. */
static bool copy_entry(const FTSENT *entry, const char *to)
{
    errno = entry->fts_errno;
    if (entry->fts_info == FTS_D)
        return mkdir(to, S_IRWXU) == 0;
    if (entry->fts_info == FTS_F)
        return copy_file(entry->fts_path, to, entry->fts_statp);
    return entry->fts_info != FTS_DNR && entry->fts_info != FTS_ERR;
}

char *folder_copy(const char *from, const char *to)
{
    FTS *tree = fts_open((char *[]){(char *)from, NULL}, FTS_LOGICAL | FTS_NOCHDIR, NULL);
    if (tree == NULL)
        return formatted(_("cannot copy %s: %s"), from, strerror(errno));
    char *problem = NULL;
    size_t bytes = 0, files = 0;
    for (const FTSENT *entry; problem == NULL && (entry = fts_read(tree)) != NULL;) {
        char *path = formatted("%s%s", to, entry->fts_path + strlen(from));
        bytes += entry->fts_info == FTS_F ? (size_t)entry->fts_statp->st_size : 0;
        if (bytes > MOST_GIB * GIB || ++files > MOST_FILES)
            problem = formatted(_("%s holds over %d GiB or %d files"), from, MOST_GIB, MOST_FILES);
        else if (!copy_entry(entry, path))
            problem = formatted(_("cannot copy %s: %s"), entry->fts_path, strerror(errno));
        free(path);
    }
    fts_close(tree);
    return problem;
}
