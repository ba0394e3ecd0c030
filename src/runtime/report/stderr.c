#include "runtime/report/stderr.h"

#include "runtime/report/append.h"
#include "runtime/report/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

static struct {
    bool open;
    struct stat file;
    char path[PATH_MAX];
} noted;

static struct {
    int descriptor;
    struct stat file;
} kept;

/* Several, because a child of vfork redirects its own stderr in our memory. */
enum { REDIRECTIONS_KEPT = 8 };
static struct stat redirections[REDIRECTIONS_KEPT];
static _Atomic size_t redirection_count;

void stderr_note(void)
{
    noted.open = fstat(STDERR_FILENO, &noted.file) == 0;
    bool has_path = noted.open && (S_ISREG(noted.file.st_mode) || S_ISCHR(noted.file.st_mode));
    ssize_t length = has_path ? readlink("/proc/self/fd/2", noted.path, sizeof noted.path - 1) : 0;
    noted.path[length > 0 ? length : 0] = '\0';
}

static bool same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool is_a_redirection(const struct stat *file)
{
    for (size_t i = 0; i < min_size(redirection_count, REDIRECTIONS_KEPT); i++)
        if (same_file(file, &redirections[i]))
            return true;
    return false;
}

void report_follow_stderr(void)
{
    int saved_errno = errno;
    struct stat now;
    if (fstat(STDERR_FILENO, &now) == 0 && !is_a_redirection(&now))
        redirections[redirection_count++ % REDIRECTIONS_KEPT] = now;
    errno = saved_errno;
}

static bool is_open_on(int descriptor, const struct stat *file)
{
    struct stat now;
    return fstat(descriptor, &now) == 0 && same_file(&now, file);
}

bool stderr_is_stdout(void)
{
    return noted.open && is_open_on(STDOUT_FILENO, &noted.file);
}

/* A file that took descriptor 2 after stderr was closed holds the program's data. A terminal
 * cannot be that, and neither can a second descriptor for stdout. */
static bool stderr_is_usable(void)
{
    struct stat now;
    if (fstat(STDERR_FILENO, &now) != 0)
        return false;
    return (noted.open && same_file(&now, &noted.file)) || is_a_redirection(&now) ||
           isatty(STDERR_FILENO) || is_open_on(STDOUT_FILENO, &now);
}

void report_keep_stderr(void)
{
    int saved_errno = errno;
    if (stderr_is_usable() && fstat(STDERR_FILENO, &kept.file) == 0)
        kept.descriptor = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    errno = saved_errno;
}

static bool append_if_noted(const char *path, const struct text *text)
{
    struct stat file;
    return stat(path, &file) == 0 && same_file(&file, &noted.file) && append_to(path, 0, text) == 0;
}

/* Once the program has closed stderr, the file may still be reached as stdout, by its name, or as
 * the stderr of the parent. */
void stderr_write(const struct text *text)
{
    char buffer[sizeof "/proc/4294967295/fd/2"];
    struct text parents = TEXT_OVER(buffer);
    text_format(&parents, "/proc/%d/fd/2", getppid());
    if (stderr_is_usable())
        terminal_write(text, STDERR_FILENO);
    else if (kept.descriptor > 0 && is_open_on(kept.descriptor, &kept.file))
        terminal_write(text, kept.descriptor);
    else if (stderr_is_stdout())
        terminal_write(text, STDOUT_FILENO);
    else if (noted.open && !append_if_noted(noted.path, text))
        append_if_noted(parents.bytes, text);
}
