#include "cli/faults/trial.h"

#include "base/options.h"
#include "base/private_variables.h"
#include "cli/complain.h"
#include "cli/launch.h"
#include "cli/runner/input.h"
#include "runtime/report/output.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { MILLI = 1000 };
enum file { FILE_TEXT, FILE_JSON, FILE_SITE, FILE_EVENTS, FILE_COUNT };

static char *folder, *paths[FILE_COUNT];
static pid_t owner;
static sigset_t original_mask;
static int signals;

static void remove_files(void)
{
    if (getpid() != owner)
        return;
    for (size_t i = 0; i < FILE_COUNT; i++)
        unlink(paths[i]);
    rmdir(folder);
}

static void make_folder(void)
{
    const char *chosen = getenv("TMPDIR");
    folder = formatted("%s/heapguard-XXXXXX", chosen != NULL && chosen[0] == '/' ? chosen : "/tmp");
    if (mkdtemp(folder) == NULL)
        give_up(STATUS_CANNOT_RUN, "cannot make %s: %s", folder, strerror(errno));
    for (size_t i = 0; i < FILE_COUNT; i++)
        paths[i] = formatted("%s/%zu", folder, i);
    owner = getpid();
    atexit(remove_files);
}

void trials_prepare(void)
{
    /* So that none of our own descriptors is taken for a standard one. */
    int spare = 0;
    while ((spare = open("/dev/null", O_RDWR)) >= 0 && spare <= STDERR_FILENO)
        continue;
    close(spare);

    static const int awaited[] = {SIGCHLD, SIGPIPE, SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    sigset_t mask;
    sigemptyset(&mask);
    for (size_t i = 0; i < COUNT_OF(awaited); i++)
        sigaddset(&mask, awaited[i]);
    signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_BLOCK, &mask, &original_mask);
    signals = signalfd(-1, &mask, SFD_CLOEXEC);
    if (signals < 0)
        give_up(STATUS_CANNOT_RUN, "cannot wait for signals: %s", strerror(errno));
    make_folder();
}

static void make_empty(enum file file)
{
    FILE *stream = fopen(paths[file], "we");
    if (stream == NULL)
        give_up(STATUS_CANNOT_RUN, "cannot write %s: %s", paths[file], strerror(errno));
    fclose(stream);
}

static char *contents_of(enum file file)
{
    char *text = NULL;
    size_t capacity = 0;
    FILE *stream = fopen(paths[file], "re");
    bool any = stream != NULL && getdelim(&text, &capacity, '\0', stream) > 0;
    if (stream != NULL)
        fclose(stream);
    if (any)
        return text;
    free(text);
    return formatted("%s", "");
}

static _Noreturn void become_program(struct program program, uint32_t fail, int input)
{
    options.color = output_has_color() ? COLOR_ALWAYS : COLOR_NEVER;
    options.exit_code = EXIT_CODE_UNSET;
    options.stats = false;
    options.fail = fail;
    snprintf(options.log, sizeof options.log, "%s", paths[FILE_TEXT]);
    snprintf(options.json, sizeof options.json, "%s", paths[FILE_JSON]);
    setenv(VARIABLE_TRIAL, paths[FILE_SITE], 1);

    /* With no terminal to wait for, and in a group that can be ended at a stroke. */
    setsid();
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    sigprocmask(SIG_SETMASK, &original_mask, NULL);
    int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    dup2(input, STDIN_FILENO);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    launch(program, fail == 0 ? paths[FILE_EVENTS] : NULL);
}

/* It stays a zombie, so that its number cannot go to another process before we end its group. */
static bool has_ended(pid_t child)
{
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)child, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

static int end_group(pid_t child)
{
    int status = 0;
    kill(-child, SIGKILL);
    kill(child, SIGKILL);
    waitpid(child, &status, 0);
    input_end();
    return status;
}

static void die_of(int number, pid_t child)
{
    struct sigaction action;
    if (sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN)
        return;
    end_group(child);
    remove_files();
    raise(number);
    sigprocmask(SIG_SETMASK, &original_mask, NULL);
    exit(EXIT_FAILURE);
}

static int64_t milliseconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * MILLI + now.tv_nsec / MILLI / MILLI;
}

static enum ending attend(pid_t child, unsigned seconds)
{
    int64_t deadline = milliseconds_now() + (int64_t)seconds * MILLI;
    while (!has_ended(child)) {
        struct pollfd awaited[] = {{.fd = signals, .events = POLLIN}, input_awaited()};
        struct signalfd_siginfo info;
        int64_t left = deadline - milliseconds_now();
        if (left <= 0)
            return ENDED_BY_TIMEOUT;
        poll(awaited, COUNT_OF(awaited), (int)left);
        if (awaited[1].revents != 0 && !input_advance())
            return ENDED_BY_INPUT_LIMIT;
        if (awaited[0].revents == 0 || read(signals, &info, sizeof info) != sizeof info)
            continue;
        if (info.ssi_signo != SIGCHLD && info.ssi_signo != SIGPIPE)
            die_of((int)info.ssi_signo, child);
    }
    return ENDED_BY_EXIT;
}

struct trial trial_run(struct program program, uint32_t fail, unsigned seconds)
{
    for (enum file file = 0; file < FILE_COUNT; file++)
        make_empty(file);
    int input = input_begin(false);
    pid_t child = fork();
    if (child < 0)
        give_up(STATUS_CANNOT_RUN, "cannot start a process: %s", strerror(errno));
    if (child == 0)
        become_program(program, fail, input);
    close(input);
    enum ending ending = attend(child, seconds);
    int status = end_group(child);
    return (struct trial){
        .pid = child,
        .ending = ending == ENDED_BY_EXIT && WIFSIGNALED(status) ? ENDED_BY_SIGNAL : ending,
        .code = WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status),
        .site = contents_of(FILE_SITE),
        .text = contents_of(FILE_TEXT),
        .json = contents_of(FILE_JSON),
    };
}

void trial_release(struct trial trial)
{
    free(trial.site);
    free(trial.text);
    free(trial.json);
}

FILE *trial_open_events(void)
{
    FILE *events = fopen(paths[FILE_EVENTS], "re");
    if (events == NULL)
        give_up(STATUS_CANNOT_RUN, "cannot read %s: %s", paths[FILE_EVENTS], strerror(errno));
    return events;
}
