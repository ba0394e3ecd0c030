#include "runtime/report/output.h"

#include "base/options.h"
#include "base/pages.h"
#include "runtime/report/append.h"
#include "runtime/report/stderr.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

static FILE *first_stdout;
static bool terminal_takes_color;

static char *with_process_id(const char *pattern, int process)
{
    static char buffer[2 * PATH_MAX];
    struct text path = TEXT_OVER(buffer);
    for (const char *mark; (mark = strstr(pattern, "%p")) != NULL; pattern = mark + 2) {
        text_add_bytes(&path, pattern, (size_t)(mark - pattern));
        text_format(&path, "%d", process);
    }
    text_add(&path, pattern);
    return buffer;
}

static void add_refusal(struct text *text, const char *option, const char *pattern, int error)
{
    const char *path = with_process_id(pattern, getpid());
    text_format(text, "heapguard: cannot write the %s file ", option);
    text_add_escaped(text, path, strlen(path));
    text_format(text, ": %s\n", strerrordesc_np(error));
}

/* Gives 0 or the error that writing would meet. */
static int foresee_error(const char *pattern)
{
    char *path = with_process_id(pattern, getpid());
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

bool output_start(struct text *error)
{
    first_stdout = stdout;
    terminal_takes_color = options_want_color(true);
    return check_file("log", options.log, error) && check_file("json", options.json, error);
}

static void complain(const char *option, const char *pattern, int error)
{
    char buffer[2 * PATH_MAX];
    struct text refusal = TEXT_OVER(buffer);
    add_refusal(&refusal, option, pattern, error);
    stderr_write(&refusal);
}

void output_text(const struct text *text)
{
    bool logs = options.log[0] != '\0';
    int error = logs ? append_to(with_process_id(options.log, getpid()), O_CREAT, text) : 0;
    if (error != 0)
        complain("log", options.log, error);
    if (!logs || error != 0)
        stderr_write(text);
}

int output_append_json(const struct text *line, int process)
{
    return append_to(with_process_id(options.json, process), O_CREAT, line);
}

void output_json_failed(int error)
{
    complain("json", options.json, error);
}

void output_json(const struct text *line)
{
    int error = output_append_json(line, getpid());
    if (error != 0)
        output_json_failed(error);
}

/* The program may have overwritten a stream, or the variable that names it, or have closed it. */
static bool is_sound(FILE *stream)
{
    enum { MAGIC_SHIFT = 16, MAGIC = 0xFBAD };
    uintptr_t start = (uintptr_t)stream;
    return pages_readable(start) && pages_readable(start + sizeof(FILE)) &&
           (unsigned)stream->_flags >> MAGIC_SHIFT == MAGIC &&
           pages_readable((uintptr_t)stream->_lock) &&
           stream->_IO_buf_base <= stream->_IO_write_base &&
           stream->_IO_write_ptr <= stream->_IO_buf_end;
}

/* Whether it leaves a line unfinished. */
static bool flush(FILE *stream)
{
    if (!is_sound(stream) || ftrylockfile(stream) != 0)
        return false;
    char last = '\n';
    if (stream->_IO_write_ptr > stream->_IO_write_base)
        pages_copy_safely(&last, (uintptr_t)stream->_IO_write_ptr - 1, 1);
    fflush_unlocked(stream);
    funlockfile(stream);
    return last != '\n';
}

void output_flush_program(void)
{
    if (flush(first_stdout) && options.log[0] == '\0' && stderr_is_stdout())
        stderr_write(&(struct text){.bytes = "\n", .length = 1});
    if (stdout != first_stdout)
        flush(stdout);
}

static bool goes_to_terminal(void)
{
    return options.log[0] == '\0' && isatty(STDERR_FILENO);
}

bool output_has_color(void)
{
    return options.color == COLOR_AUTO ? terminal_takes_color && goes_to_terminal()
                                       : options.color == COLOR_ALWAYS;
}

size_t output_columns(void)
{
    struct winsize size;
    return goes_to_terminal() && ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}
