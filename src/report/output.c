#include "report/output.h"

#include "base/options.h"
#include "report/child.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* With O_NONBLOCK, a pipe that nobody reads fails to open, where it would hang. */
enum { APPENDING = O_WRONLY | O_APPEND | O_CLOEXEC | O_NOCTTY | O_NONBLOCK, NEW_FILE_MODE = 0666 };

static struct {
    bool open;
    struct stat file;
    char path[PATH_MAX];
} noted;

/* Several, because a child of vfork redirects its own stderr in our memory. */
enum { REDIRECTIONS_KEPT = 8 };
static struct stat redirections[REDIRECTIONS_KEPT];
static _Atomic size_t redirection_count;

void output_note_stderr(void)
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

void output_follow_stderr(void)
{
    struct stat now;
    if (fstat(STDERR_FILENO, &now) == 0 && !is_a_redirection(&now))
        redirections[redirection_count++ % REDIRECTIONS_KEPT] = now;
}

static bool is_open_on(int descriptor, const struct stat *file)
{
    struct stat now;
    return fstat(descriptor, &now) == 0 && same_file(&now, file);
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

struct delivery {
    const char *path;
    int flags;
    const struct text *text;
};

/* Gives 0 or the error. */
static int deliver(void *argument)
{
    const struct delivery *delivery = argument;
    int descriptor = open(delivery->path, APPENDING | delivery->flags, NEW_FILE_MODE);
    if (descriptor < 0)
        return errno;
    int error = text_write(delivery->text, descriptor) ? 0 : errno;
    close(descriptor);
    return error;
}

static int append(const char *path, int flags, const struct text *text)
{
    struct delivery delivery = {path, flags, text};
    int error = deliver(&delivery);
    return error == EMFILE && child_run(deliver, &delivery) ? 0 : error;
}

static bool append_if_noted(const char *path, const struct text *text)
{
    struct stat file;
    return stat(path, &file) == 0 && same_file(&file, &noted.file) && append(path, 0, text) == 0;
}

/* Once the program has closed stderr, the file may still be reached as stdout, by its name, or as
 * the stderr of the parent. */
static void write_to_stderr(const struct text *text)
{
    char buffer[sizeof "/proc/4294967295/fd/2"];
    struct text parents = TEXT_OVER(buffer);
    text_format(&parents, "/proc/%d/fd/2", getppid());
    if (stderr_is_usable())
        text_write(text, STDERR_FILENO);
    else if (noted.open && is_open_on(STDOUT_FILENO, &noted.file))
        text_write(text, STDOUT_FILENO);
    else if (noted.open && !append_if_noted(noted.path, text))
        append_if_noted(parents.bytes, text);
}

static char *with_process_id(const char *pattern)
{
    static char buffer[2 * PATH_MAX];
    struct text path = TEXT_OVER(buffer);
    for (const char *mark; (mark = strstr(pattern, "%p")) != NULL; pattern = mark + 2) {
        text_add_bytes(&path, pattern, (size_t)(mark - pattern));
        text_format(&path, "%d", getpid());
    }
    text_add(&path, pattern);
    return buffer;
}

static void add_refusal(struct text *text, const char *option, const char *pattern, int error)
{
    const char *path = with_process_id(pattern);
    text_format(text, "heapguard: cannot write the %s file ", option);
    text_add_escaped(text, path, strlen(path));
    text_format(text, ": %s\n", strerrordesc_np(error));
}

/* Gives 0 or the error that writing would meet. */
static int foresee_error(const char *pattern)
{
    char *path = with_process_id(pattern);
    struct stat file;
    if (stat(path, &file) == 0 && S_ISDIR(file.st_mode))
        return EISDIR;
    if (access(path, W_OK) == 0)
        return 0;
    char *slash = strrchr(path, '/');
    if (errno != ENOENT)
        return errno;
    if (slash != NULL)
        slash[1] = '\0';
    return access(slash != NULL ? path : ".", W_OK | X_OK) == 0 ? 0 : errno;
}

static bool check_file(const char *option, const char *pattern, struct text *refusal)
{
    int error = pattern[0] != '\0' ? foresee_error(pattern) : 0;
    if (error != 0)
        add_refusal(refusal, option, pattern, error);
    return error == 0;
}

bool output_check_files(struct text *error)
{
    return check_file("log", options.log, error) && check_file("json", options.json, error);
}

static bool append_or_complain(const char *option, const char *pattern, const struct text *text)
{
    int error = append(with_process_id(pattern), O_CREAT, text);
    if (error != 0) {
        char buffer[2 * PATH_MAX];
        struct text refusal = TEXT_OVER(buffer);
        add_refusal(&refusal, option, pattern, error);
        write_to_stderr(&refusal);
    }
    return error == 0;
}

void output_text(const struct text *text)
{
    if (options.log[0] == '\0' || !append_or_complain("log", options.log, text))
        write_to_stderr(text);
}

void output_json(const struct text *line)
{
    append_or_complain("json", options.json, line);
}

void output_flush_program(void)
{
    if (ftrylockfile(stdout) != 0)
        return;
    bool unfinished =
        stdout->_IO_write_ptr > stdout->_IO_write_base && stdout->_IO_write_ptr[-1] != '\n';
    fflush_unlocked(stdout);
    funlockfile(stdout);
    if (unfinished && options.log[0] == '\0' && is_open_on(STDOUT_FILENO, &noted.file))
        write_to_stderr(&(struct text){.bytes = "\n", .length = 1});
}

bool output_has_color(void)
{
    return options_want_color(options.log[0] == '\0' && isatty(STDERR_FILENO));
}
