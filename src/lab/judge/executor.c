#include "lab/judge/executor.h"

#include "base/option_table.h"
#include "base/options.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define TICKS(milliseconds) ((milliseconds) / TICK_MILLISECONDS)

/* A call that takes QUICK is a suspect, and one that takes LONG has hung. Once one has, suspects
 * are not waited for, or shrinking would take minutes. */
enum { QUICK = TICKS(50), LONG = TICKS(3000), FOR_STACK = TICKS(1000), HANG_TICKS_GROWTH = 4 };

/* For a child that has stopped the harness's clock. */
enum { SILENT_MILLISECONDS = 5000 };

enum { SPARE_DESCRIPTORS = 10, ARENA_TO_COMPARE = 256 * MIB };

static const unsigned durations[] = {
    [MODE_THREADED] = TICKS(60), [MODE_DRAIN] = TICKS(150), [MODE_TIMED] = TICKS(20)};

void executor_open(struct executor *executor)
{
    executor->hang_ticks = QUICK;
    executor->shared_file = memfd_create("shared", MFD_CLOEXEC);
    executor->shared = ftruncate(executor->shared_file, sizeof *executor->shared) != 0
                           ? MAP_FAILED
                           : mmap(NULL, sizeof *executor->shared, PROT_READ | PROT_WRITE,
                                  MAP_SHARED, executor->shared_file, 0);
    if (executor->shared == MAP_FAILED)
        give_up(STATUS_CANNOT_RUN, _("cannot share memory with the allocator: %s"),
                strerror(errno));
}

/* Returns its status. Its child dies with it. */
static int stop_harness(struct executor *executor)
{
    int status = 0;
    if (executor->harness != 0) {
        kill(executor->harness, SIGKILL);
        waitpid(executor->harness, &status, 0);
        close(executor->socket);
    }
    executor->harness = 0;
    return status;
}

void executor_close(struct executor *executor)
{
    stop_harness(executor);
    munmap(executor->shared, sizeof *executor->shared);
    close(executor->shared_file);
}

void executor_forgive_unset(struct executor *executor, bool forgiven)
{
    if (executor->forgives_unset != forgiven)
        stop_harness(executor);
    executor->forgives_unset = forgiven;
}

static char *findings_path(const struct executor *executor)
{
    return formatted("%s.json", executor->program);
}

/* Of the user's options, only the language and those that excuse findings mean anything here. */
static void set_options(const struct executor *executor)
{
    static char buffer[2 * sizeof options];
    static struct options chosen = OPTION_DEFAULTS;
    memcpy(chosen.suppressions, options.suppressions, sizeof chosen.suppressions);
    snprintf(chosen.json, sizeof chosen.json, "%s", findings_path(executor));
    chosen.uninit =
        executor->forgives_unset || options.uninit == UNINIT_OFF ? UNINIT_OFF : UNINIT_ERROR;
    chosen.lang = options.lang;
    chosen.arena = executor->interface == INTERFACE_OUR_ARENA ? ARENA_TO_COMPARE : 0;
    struct text list = TEXT_OVER(buffer);
    options_write(&chosen, &list);
    setenv(VARIABLE_OPTIONS, buffer, 1);
}

static _Noreturn void become_harness(const struct executor *executor, int socket)
{
    set_options(executor);
    int shared = fcntl(executor->shared_file, F_DUPFD_CLOEXEC, SPARE_DESCRIPTORS);
    socket = fcntl(socket, F_DUPFD_CLOEXEC, SPARE_DESCRIPTORS);
    int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        dup2(nothing, stream);
    dup2(shared, SHARED_DESCRIPTOR);
    dup2(socket, SOCKET_DESCRIPTOR);
    execl(executor->program, executor->program, NULL);
    _exit(STATUS_CANNOT_RUN);
}

static void start_harness(struct executor *executor)
{
    int ends[2];
    if (access(executor->program, X_OK) != 0 ||
        socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0 ||
        (executor->harness = fork()) < 0)
        give_up(STATUS_CANNOT_RUN, _("cannot run %s: %s. TMPDIR can name another folder"),
                executor->program, strerror(errno));
    if (executor->harness == 0)
        become_harness(executor, ends[1]);
    close(ends[1]);
    executor->socket = ends[0];
}

/* The student's code may also end or stall the harness itself, as a constructor can. */
static struct child_exit await_child_exit(struct executor *executor)
{
    struct progress *progress = &executor->shared->progress;
    struct pollfd socket = {.fd = executor->socket, .events = POLLIN};
    for (size_t signs = 0; poll(&socket, 1, SILENT_MILLISECONDS) == 0;) {
        if (signs == progress->ticks + progress->beats) {
            stop_harness(executor);
            progress->symptom = SYMPTOM_HUNG;
            executor->has_hung = true;
            return (struct child_exit){.seconds = SILENT_MILLISECONDS / 1e3};
        }
        signs = progress->ticks + progress->beats;
    }
    struct child_exit child_exit = {0};
    if (recv(executor->socket, &child_exit, sizeof child_exit, MSG_WAITALL) != sizeof child_exit)
        child_exit.status = stop_harness(executor);
    return child_exit;
}

static struct trial ask(struct executor *executor, const struct sequence *sequence,
                        struct task task)
{
    struct shared_state *shared = executor->shared;
    task.interface = executor->interface;
    task.arena_bytes = executor->arena_bytes;
    task.mode = sequence->mode;
    task.count = sequence->count;
    task.duration = durations[sequence->mode];
    shared->task = task;
    shared->progress = (struct progress){0};
    memset(shared->results, 0, sequence->count * sizeof *shared->results);
    for (size_t i = 0; i < sequence->count; i++)
        shared->calls[i] = sequence->calls[i];
    if (executor->harness == 0)
        start_harness(executor);
    send(executor->socket, "", 1, MSG_NOSIGNAL);
    struct child_exit child_exit = await_child_exit(executor);

    const struct progress *progress = &shared->progress;
    bool hung = progress->symptom == SYMPTOM_HUNG && executor->harness != 0;
    executor->seconds += hung ? executor->hang_ticks * TICK_MILLISECONDS / 1e3 : child_exit.seconds;
    return (struct trial){
        .sequence = sequence,
        .done = min_size(progress->done, sequence->count),
        .finished = progress->stage == STAGE_FINISHED,
        .stage = progress->stage,
        .symptom = progress->symptom,
        .block = progress->block <= sequence->blocks ? progress->block : 0,
        .bytes = progress->bytes,
        .space = progress->space,
        .signal = WIFSIGNALED(child_exit.status) ? WTERMSIG(child_exit.status) : progress->signal,
        .nanoseconds = progress->nanoseconds,
        .results = shared->results,
        .tiles = shared->tiles,
    };
}

static struct trial run_in(struct executor *executor, const struct sequence *sequence,
                           unsigned threads)
{
    struct task task = {.threads = threads, .hang_ticks = executor->hang_ticks};
    struct trial trial = ask(executor, sequence, task);
    if (trial.symptom != SYMPTOM_HUNG || executor->has_hung)
        return trial;
    task.hang_ticks = LONG;
    trial = ask(executor, sequence, task);
    executor->has_hung = trial.symptom == SYMPTOM_HUNG;
    if (!executor->has_hung)
        executor->hang_ticks = (unsigned)min_size(executor->hang_ticks * HANG_TICKS_GROWTH, LONG);
    return trial;
}

struct trial executor_run(struct executor *executor, const struct sequence *sequence)
{
    return run_in(executor, sequence, HARNESS_THREADS);
}

struct trial executor_run_alone(struct executor *executor, const struct sequence *sequence)
{
    return run_in(executor, sequence, 1);
}

struct drain executor_drain(struct executor *executor, const struct sequence *sequence,
                            struct range freed, size_t size)
{
    struct sequence same = *sequence;
    same.mode = MODE_DRAIN;
    struct task task = {.freed = freed, .drain_size = size, .hang_ticks = executor->hang_ticks};
    return ask(executor, &same, task).finished ? executor->shared->progress.drain
                                               : (struct drain){0};
}

json_t *executor_explain(struct executor *executor, const struct sequence *sequence,
                         uintptr_t watched)
{
    char *path = findings_path(executor);
    FILE *file = fopen(path, "w+e");
    free(path);
    if (file == NULL)
        return NULL;
    double seconds = executor->seconds;
    ask(executor, sequence,
        (struct task){.threads = HARNESS_THREADS,
                      .hang_ticks = executor->has_hung && watched == 0 ? FOR_STACK : LONG,
                      .wants_stack = true,
                      .watched = watched});
    executor->seconds = seconds;
    json_t *finding = json_loadf(file, JSON_DISABLE_EOF_CHECK, NULL);
    fclose(file);
    return finding;
}
