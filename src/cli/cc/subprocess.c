#include "cli/cc/subprocess.h"

#include "cli/complain.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static const int endings[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
static volatile sig_atomic_t child;

static void pass_on(int signal_number)
{
    kill(child, signal_number);
}

/* One that is ignored, as under nohup, stays so. */
static void handle_endings(sighandler_t handler)
{
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (signal(endings[i], handler) == SIG_IGN)
            signal(endings[i], SIG_IGN);
}

static _Noreturn void become(const char *path, char **words)
{
    execvp(path, words);
    if (errno != ENOENT)
        give_up(STATUS_CANNOT_RUN, "%s: %s", words[0], strerror(errno));
    if (strchr(path, '/') != NULL && access(path, F_OK) == 0)
        give_up(STATUS_NOT_FOUND,
                _("%s: the program on its first line is not found. If it was saved on Windows, "
                  "change its line endings to LF"),
                words[0]);
    give_up(STATUS_NOT_FOUND, _("%s: command not found"), words[0]);
}

/* With an `output` of -1, it prints where we do. */
static void start(const char *path, char **words, int output)
{
    signal(SIGCHLD, SIG_DFL);
    fflush(NULL);
    child = fork();
    if (child < 0)
        give_up(STATUS_CANNOT_RUN, _("cannot start %s: %s"), words[0], strerror(errno));
    if (child == 0 && output >= 0) {
        dup2(output, STDOUT_FILENO);
        dup2(output, STDERR_FILENO);
        setenv("LC_ALL", "C", true);
    }
    if (child == 0)
        become(path, words);
    handle_endings(pass_on);
}

static int finish(void)
{
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    handle_endings(SIG_DFL);
    return WIFEXITED(status) ? WEXITSTATUS(status) : STATUS_SIGNALLED + WTERMSIG(status);
}

int subprocess_run(const char *path, char **words)
{
    start(path, words, -1);
    return finish();
}

int subprocess_capture(const char *path, char **words, char **said)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        give_up(STATUS_CANNOT_RUN, _("cannot start %s: %s"), words[0], strerror(errno));
    start(path, words, ends[1]);
    close(ends[1]);
    *said = read_all(ends[0]);
    int status = finish();
    /* A caller would take that for a refusal, and go on. */
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (status == STATUS_SIGNALLED + endings[i])
            exit(status);
    return status;
}

char *read_all(int descriptor)
{
    char *text = NULL;
    size_t length = 0;
    for (ssize_t got = 1; got > 0; length += got > 0 ? (size_t)got : 0) {
        text = resized(text, length + 64 * KIB + 1, 1);
        got = TEMP_FAILURE_RETRY(read(descriptor, text + length, 64 * KIB));
    }
    text[length] = '\0';
    close(descriptor);
    return text;
}
