#include "runtime/report/output.h"

#include "base/options.h"
#include "runtime/report/append.h"
#include "runtime/report/stderr.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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
    int error = append_to(with_process_id(pattern), O_CREAT, text);
    if (error != 0) {
        char buffer[2 * PATH_MAX];
        struct text refusal = TEXT_OVER(buffer);
        add_refusal(&refusal, option, pattern, error);
        stderr_write(&refusal);
    }
    return error == 0;
}

void output_text(const struct text *text)
{
    if (options.log[0] == '\0' || !append_or_complain("log", options.log, text))
        stderr_write(text);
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
    if (unfinished && options.log[0] == '\0' && stderr_is_stdout())
        stderr_write(&(struct text){.bytes = "\n", .length = 1});
}

bool output_has_color(void)
{
    return options_want_color(options.log[0] == '\0' && isatty(STDERR_FILENO));
}
