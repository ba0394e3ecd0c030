#include "cli/runner/runner.h"

#include "cli/complain.h"
#include "cli/runner/input.h"
#include "cli/runner/process_tree.h"
#include "cli/runner/supervisor.h"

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
enum { MEASURE_EVERY = 100, GRACE = 500, GRACE_IF_BUSY = 3000 };
enum { OUT, ERR, STATUS, SIGNALS, INPUT, AWAITED };

#define CHUNK (64 * KIB)

static struct {
    unsigned depth;
    sigset_t before, ending, held;
} signals;

struct active_job {
    struct job job;
    struct run run;
    pid_t supervisor;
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

sigset_t runner_ending_signals(void)
{
    return signals.ending;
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
        give_up(STATUS_CANNOT_RUN, _("cannot start a process: %s"), strerror(errno));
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

static void close_our_ends(struct active_job *active)
{
    for (size_t i = 0; i < INPUT; i++)
        stop_awaiting(&active->awaited[i]);
    input_end();
}

static void start(struct active_job *active)
{
    struct job job = active->job;
    struct supervisor_plan plan = {job, getpid(), .mask = signals.before, .ending = signals.ending};
    for (size_t i = 0; i < AWAITED; i++)
        active->awaited[i] = (struct pollfd){.fd = -1, .events = POLLIN};
    runner_prepare();
    plan.streams[STDIN_FILENO] =
        needed(job.shares_stdin ? input_begin(job.place == JOB_IN_FRONT) : input_of(job.input));
    plan.streams[STDOUT_FILENO] = open_output(job.place, &active->awaited[OUT]);
    plan.streams[STDERR_FILENO] = open_output(job.place, &active->awaited[ERR]);
    plan.status_pipe = open_pipe(&active->awaited[STATUS]);
    active->awaited[SIGNALS].fd = needed(signalfd(-1, &signals.ending, SFD_CLOEXEC));
    signal(SIGCHLD, SIG_DFL);
    fflush(NULL);
    active->supervisor = needed(fork());
    if (active->supervisor == 0) {
        close_our_ends(active);
        supervisor_become(&plan);
    }
    for (size_t i = 0; i < COUNT_OF(plan.streams); i++)
        close(plan.streams[i]);
    close(plan.status_pipe);
    if (read(active->awaited[STATUS].fd, &active->run.pid, sizeof(int)) > 0 &&
        active->run.pid < 0) {
        errno = -active->run.pid;
        needed(-1);
    }
}

/* False if that makes it too long. */
static bool take_output(struct active_job *active, size_t stream)
{
    struct text *text = stream == OUT ? &active->run.out : &active->run.err;
    if (text->capacity <= text->length + CHUNK) {
        text->capacity = 2 * (text->length + CHUNK);
        text->bytes = resized(text->bytes, text->capacity, 1);
    }
    ssize_t count = read(active->awaited[stream].fd, text->bytes + text->length, CHUNK);
    if (count <= 0)
        stop_awaiting(&active->awaited[stream]);
    text->length += count > 0 ? (size_t)count : 0;
    text->bytes[text->length] = '\0';
    return text->length <= JOB_OUTPUT_LIMIT + active->job.more_output;
}

static void take_status(struct active_job *active)
{
    int status = 0;
    if (read(active->awaited[STATUS].fd, &status, sizeof status) != sizeof status) {
        stop_awaiting(&active->awaited[STATUS]);
        return;
    }
    active->has_status = true;
    active->run.ending = WIFSIGNALED(status) ? ENDED_BY_SIGNAL : ENDED_BY_EXIT;
    active->run.code = WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status);
    active->deadline = milliseconds_now() + GRACE;
}

/* Whether the job may go on. */
static bool take_signal(struct active_job *active)
{
    struct signalfd_siginfo info;
    if (read(active->awaited[SIGNALS].fd, &info, sizeof info) != sizeof info)
        return true;
    if (active->job.place != JOB_IN_FRONT) {
        raise((int)info.ssi_signo);
        return false;
    }
    active->run.interrupted = true;
    /* What the terminal sends, the job has had too. */
    if (info.ssi_code != SI_KERNEL && !active->has_status && active->run.pid > 0)
        kill(active->run.pid, (int)info.ssi_signo);
    return true;
}

/* These give ENDED_BY_EXIT while nothing is amiss. */
static enum ending serve(struct active_job *active)
{
    for (size_t stream = OUT; stream <= ERR; stream++)
        if (active->awaited[stream].revents != 0 && !take_output(active, stream))
            return ENDED_BY_OUTPUT_LIMIT;
    if (active->awaited[INPUT].revents != 0 && !input_advance())
        return ENDED_BY_INPUT_LIMIT;
    if (active->awaited[SIGNALS].revents != 0 && !take_signal(active))
        return ENDED_BY_INTERRUPTION;
    if (active->awaited[STATUS].revents != 0)
        take_status(active);
    return ENDED_BY_EXIT;
}

static enum ending measure(struct active_job *active)
{
    struct process_tree_size size =
        process_tree_measure(getsid(0), active->supervisor, JOB_MEMORY_LIMIT);
    if (size.bytes > JOB_MEMORY_LIMIT)
        return ENDED_BY_MEMORY_LIMIT;
    if (size.processes > JOB_PROCESS_LIMIT)
        return ENDED_BY_PROCESS_LIMIT;
    int64_t longer = active->has_status && size.busy ? GRACE_IF_BUSY - GRACE : 0;
    if (milliseconds_now() < active->deadline + longer)
        return ENDED_BY_EXIT;
    /* One of them is the supervisor. */
    active->run.orphans = active->has_status ? max_size(size.processes, 1) - 1 : 0;
    return ENDED_BY_TIMEOUT;
}

/* Until the supervisor has gone, and all that was printed has been read. */
static enum ending wait_for_end(struct active_job *active)
{
    int64_t due = milliseconds_now() + MEASURE_EVERY;
    enum ending ending = ENDED_BY_EXIT;
    while (ending == ENDED_BY_EXIT) {
        bool running = active->awaited[STATUS].fd >= 0, limited = active->job.place != JOB_IN_FRONT;
        active->awaited[INPUT] = running ? input_awaited() : (struct pollfd){.fd = -1};
        int patience = limited ? MEASURE_EVERY / 2 : -1;
        if (poll(active->awaited, AWAITED, running ? patience : 0) == 0 && !running)
            break;
        ending = serve(active);
        if (ending == ENDED_BY_EXIT && limited && running && milliseconds_now() >= due) {
            ending = measure(active);
            due = milliseconds_now() + MEASURE_EVERY;
        }
    }
    return ending;
}

static void end_all(const struct active_job *active)
{
    bool confined = active->job.place != JOB_IN_FRONT;
    if (confined)
        kill(-active->supervisor, SIGKILL);
    int status = -1;
    while (waitpid(active->supervisor, &status, 0) < 0 && errno == EINTR)
        continue;
    if (confined && status != 0)
        process_tree_end(getsid(0));
}

struct run runner_run(struct job job)
{
    /* A job that kills its supervisor dies with it, and no status comes. */
    struct active_job active = {job, .run = {.ending = ENDED_BY_SIGNAL, .code = SIGKILL}};
    active.run.out.bytes = formatted("%s", "");
    active.run.err.bytes = formatted("%s", "");
    runner_hold_signals();
    prctl(PR_SET_CHILD_SUBREAPER, job.place != JOB_IN_FRONT);
    int64_t begun = milliseconds_now();
    active.deadline = begun + (int64_t)job.seconds * MILLI;
    start(&active);
    enum ending ending = wait_for_end(&active);
    active.run.seconds = (double)(milliseconds_now() - begun) / MILLI;
    end_all(&active);
    if (ending != ENDED_BY_EXIT && !(ending == ENDED_BY_TIMEOUT && active.has_status))
        active.run.ending = ending;
    close_our_ends(&active);
    prctl(PR_SET_CHILD_SUBREAPER, 0);
    runner_release_signals();
    return active.run;
}

void runner_release(struct run run)
{
    free(run.out.bytes);
    free(run.err.bytes);
}
