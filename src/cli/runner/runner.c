#include "cli/runner/runner.h"

#include "cli/complain.h"
#include "cli/runner/family.h"
#include "cli/runner/input.h"
#include "cli/runner/keeper.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { MILLI = 1000 };
/* In milliseconds: how often the job is measured, and how long its children may outlive it. One
 * that is busy gets longer, as it may be writing a report on a crowded machine. */
enum { MEASURE_EVERY = 50, GRACE = 500, GRACE_IF_BUSY = 3000 };
enum { OUT, ERR, NEWS, SIGNALS, INPUT, AWAITED };

#define CHUNK (64 * KIB)

static struct {
    unsigned depth;
    sigset_t before, ending, held;
} signals;

struct watch {
    struct job job;
    struct run run;
    pid_t keeper;
    struct pollfd awaited[AWAITED];
    int64_t deadline;
    bool has_status;
};

void runner_hold_signals(void)
{
    static const int ending[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    if (signals.depth++ > 0)
        return;
    sigemptyset(&signals.ending);
    for (size_t i = 0; i < COUNT_OF(ending); i++) {
        struct sigaction action;
        if (sigaction(ending[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(&signals.ending, ending[i]);
    }
    signals.held = signals.ending;
    sigaddset(&signals.held, SIGPIPE);
    sigprocmask(SIG_BLOCK, &signals.held, &signals.before);
}

void runner_release_signals(void)
{
    if (--signals.depth > 0)
        return;
    /* It comes of feeding a job that has stopped reading. */
    sigset_t broken_pipe;
    sigemptyset(&broken_pipe);
    sigaddset(&broken_pipe, SIGPIPE);
    sigtimedwait(&broken_pipe, NULL, &(struct timespec){0});
    sigprocmask(SIG_SETMASK, &signals.before, NULL);
}

static int64_t milliseconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * MILLI + now.tv_nsec / MILLI / MILLI;
}

static int needed(int result)
{
    if (result < 0)
        give_up(STATUS_CANNOT_RUN, "cannot start a process: %s", strerror(errno));
    return result;
}

void runner_prepare(void)
{
    int spare = 0;
    while ((spare = open("/dev/null", O_RDWR)) >= 0 && spare <= STDERR_FILENO)
        continue;
    close(spare);
}

/* Returns the end to write to. */
static int open_pipe(struct pollfd *reader)
{
    int ends[2];
    needed(pipe2(ends, O_CLOEXEC));
    reader->fd = ends[0];
    return ends[1];
}

static int open_output(enum job_place place, struct pollfd *reader)
{
    if (place == JOB_CAPTURED)
        return open_pipe(reader);
    return place == JOB_HIDDEN ? needed(open("/dev/null", O_WRONLY | O_CLOEXEC)) : -1;
}

static void stop_awaiting(struct pollfd *awaited)
{
    if (awaited->fd >= 0)
        close(awaited->fd);
    awaited->fd = -1;
}

static void close_our_ends(struct watch *watch)
{
    for (size_t i = 0; i < INPUT; i++)
        stop_awaiting(&watch->awaited[i]);
    input_end();
}

static void start(struct watch *watch)
{
    struct job job = watch->job;
    struct keeper_plan plan = {job, getpid(), .mask = signals.before, .ending = signals.ending};
    for (size_t i = 0; i < AWAITED; i++)
        watch->awaited[i] = (struct pollfd){.fd = -1, .events = POLLIN};
    runner_prepare();
    plan.streams[STDIN_FILENO] =
        needed(job.shares_stdin ? input_begin(job.place == JOB_IN_FRONT) : input_of(job.input));
    plan.streams[STDOUT_FILENO] = open_output(job.place, &watch->awaited[OUT]);
    plan.streams[STDERR_FILENO] = open_output(job.place, &watch->awaited[ERR]);
    plan.news = open_pipe(&watch->awaited[NEWS]);
    watch->awaited[SIGNALS].fd = needed(signalfd(-1, &signals.ending, SFD_CLOEXEC));
    signal(SIGCHLD, SIG_DFL);
    fflush(NULL);
    watch->keeper = needed(fork());
    if (watch->keeper == 0) {
        close_our_ends(watch);
        keeper_become(&plan);
    }
    for (size_t i = 0; i < COUNT_OF(plan.streams); i++)
        close(plan.streams[i]);
    close(plan.news);
    if (read(watch->awaited[NEWS].fd, &watch->run.pid, sizeof(int)) > 0 && watch->run.pid < 0) {
        errno = -watch->run.pid;
        needed(-1);
    }
}

/* False if that makes it too long. */
static bool take_output(struct watch *watch, size_t stream)
{
    struct text *text = stream == OUT ? &watch->run.out : &watch->run.err;
    if (text->capacity <= text->length + CHUNK) {
        text->capacity = 2 * (text->length + CHUNK);
        text->bytes = resized(text->bytes, text->capacity, 1);
    }
    ssize_t count = read(watch->awaited[stream].fd, text->bytes + text->length, CHUNK);
    if (count <= 0)
        stop_awaiting(&watch->awaited[stream]);
    text->length += count > 0 ? (size_t)count : 0;
    text->bytes[text->length] = '\0';
    return text->length <= JOB_OUTPUT_LIMIT + watch->job.more_output;
}

static void take_news(struct watch *watch)
{
    int status = 0;
    if (read(watch->awaited[NEWS].fd, &status, sizeof status) != sizeof status) {
        stop_awaiting(&watch->awaited[NEWS]);
        return;
    }
    watch->has_status = true;
    watch->run.ending = WIFSIGNALED(status) ? ENDED_BY_SIGNAL : ENDED_BY_EXIT;
    watch->run.code = WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status);
    watch->deadline = milliseconds_now() + GRACE;
}

/* Whether the job may go on. */
static bool take_signal(struct watch *watch)
{
    struct signalfd_siginfo info;
    if (read(watch->awaited[SIGNALS].fd, &info, sizeof info) != sizeof info)
        return true;
    if (watch->job.place != JOB_IN_FRONT) {
        raise((int)info.ssi_signo);
        return false;
    }
    watch->run.interrupted = true;
    /* What the terminal sends, the job has had too. */
    if (info.ssi_code != SI_KERNEL && !watch->has_status && watch->run.pid > 0)
        kill(watch->run.pid, (int)info.ssi_signo);
    return true;
}

/* These give ENDED_BY_EXIT while nothing is amiss. */
static enum ending serve(struct watch *watch)
{
    for (size_t stream = OUT; stream <= ERR; stream++)
        if (watch->awaited[stream].revents != 0 && !take_output(watch, stream))
            return ENDED_BY_OUTPUT_LIMIT;
    if (watch->awaited[INPUT].revents != 0 && !input_advance())
        return ENDED_BY_INPUT_LIMIT;
    if (watch->awaited[SIGNALS].revents != 0 && !take_signal(watch))
        return ENDED_BY_INTERRUPTION;
    if (watch->awaited[NEWS].revents != 0)
        take_news(watch);
    return ENDED_BY_EXIT;
}

static enum ending measure(struct watch *watch)
{
    struct family_size size = family_measure(getsid(0), watch->keeper, JOB_MEMORY_LIMIT);
    if (size.bytes > JOB_MEMORY_LIMIT)
        return ENDED_BY_MEMORY_LIMIT;
    if (size.processes > JOB_PROCESS_LIMIT)
        return ENDED_BY_PROCESS_LIMIT;
    int64_t longer = watch->has_status && size.busy ? GRACE_IF_BUSY - GRACE : 0;
    if (milliseconds_now() < watch->deadline + longer)
        return ENDED_BY_EXIT;
    /* One of them is the keeper. */
    watch->run.strays = watch->has_status ? max_size(size.processes, 1) - 1 : 0;
    return ENDED_BY_TIMEOUT;
}

/* Until the keeper has gone, and all that was printed has been read. */
static enum ending attend(struct watch *watch)
{
    int64_t due = milliseconds_now() + MEASURE_EVERY;
    enum ending ending = ENDED_BY_EXIT;
    while (ending == ENDED_BY_EXIT) {
        bool running = watch->awaited[NEWS].fd >= 0, limited = watch->job.place != JOB_IN_FRONT;
        watch->awaited[INPUT] = running ? input_awaited() : (struct pollfd){.fd = -1};
        int patience = limited ? MEASURE_EVERY / 2 : -1;
        if (poll(watch->awaited, AWAITED, running ? patience : 0) == 0 && !running)
            break;
        ending = serve(watch);
        if (ending == ENDED_BY_EXIT && limited && running && milliseconds_now() >= due) {
            ending = measure(watch);
            due = milliseconds_now() + MEASURE_EVERY;
        }
    }
    return ending;
}

static void end_all(const struct watch *watch)
{
    bool confined = watch->job.place != JOB_IN_FRONT;
    if (confined)
        kill(-watch->keeper, SIGKILL);
    int status = -1;
    while (waitpid(watch->keeper, &status, 0) < 0 && errno == EINTR)
        continue;
    if (confined && status != 0)
        family_end(getsid(0));
}

struct run runner_run(struct job job)
{
    /* A job that kills its keeper dies with it, and no status comes. */
    struct watch watch = {job, .run = {.ending = ENDED_BY_SIGNAL, .code = SIGKILL}};
    watch.run.out.bytes = formatted("%s", "");
    watch.run.err.bytes = formatted("%s", "");
    runner_hold_signals();
    prctl(PR_SET_CHILD_SUBREAPER, job.place != JOB_IN_FRONT);
    int64_t begun = milliseconds_now();
    watch.deadline = begun + job.milliseconds;
    start(&watch);
    enum ending ending = attend(&watch);
    watch.run.seconds = (double)(milliseconds_now() - begun) / MILLI;
    end_all(&watch);
    if (ending != ENDED_BY_EXIT && !(ending == ENDED_BY_TIMEOUT && watch.has_status))
        watch.run.ending = ending;
    close_our_ends(&watch);
    prctl(PR_SET_CHILD_SUBREAPER, 0);
    runner_release_signals();
    return watch.run;
}

void runner_release(struct run run)
{
    free(run.out.bytes);
    free(run.err.bytes);
}
