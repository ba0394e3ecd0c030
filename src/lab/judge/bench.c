#include "lab/judge/bench.h"

#include "base/option_table.h"
#include "base/options.h"
#include "cli/complain.h"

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
enum { QUICK = TICKS(50), LONG = TICKS(3000), FOR_STACK = TICKS(1000), MORE_PATIENCE = 4 };

/* For a child that has stopped the player's clock. */
enum { SILENT_MILLISECONDS = 5000 };

enum { SPARE_DESCRIPTORS = 10, ARENA_TO_COMPARE = 256 * MIB };

static const unsigned durations[] = {
    [PLAY_THREADED] = TICKS(60), [PLAY_DRAIN] = TICKS(150), [PLAY_TIMED] = TICKS(20)};

void bench_open(struct bench *bench)
{
    bench->patience = QUICK;
    bench->sheet_file = memfd_create("sheet", MFD_CLOEXEC);
    bench->sheet = ftruncate(bench->sheet_file, sizeof *bench->sheet) != 0
                       ? MAP_FAILED
                       : mmap(NULL, sizeof *bench->sheet, PROT_READ | PROT_WRITE, MAP_SHARED,
                              bench->sheet_file, 0);
    if (bench->sheet == MAP_FAILED)
        give_up(STATUS_CANNOT_RUN, "cannot share memory with the allocator: %s", strerror(errno));
}

/* Returns its status. Its child dies with it. */
static int stop_player(struct bench *bench)
{
    int status = 0;
    if (bench->player != 0) {
        kill(bench->player, SIGKILL);
        waitpid(bench->player, &status, 0);
        close(bench->socket);
    }
    bench->player = 0;
    return status;
}

void bench_close(struct bench *bench)
{
    stop_player(bench);
    munmap(bench->sheet, sizeof *bench->sheet);
    close(bench->sheet_file);
}

void bench_forgive_unset(struct bench *bench, bool forgiven)
{
    if (bench->forgives_unset != forgiven)
        stop_player(bench);
    bench->forgives_unset = forgiven;
}

static char *findings_path(const struct bench *bench)
{
    return formatted("%s.json", bench->program);
}

/* Of the user's options, only those that excuse findings mean anything here. */
static void set_options(const struct bench *bench)
{
    static char buffer[2 * sizeof options];
    static struct options chosen = OPTION_DEFAULTS;
    memcpy(chosen.suppressions, options.suppressions, sizeof chosen.suppressions);
    snprintf(chosen.json, sizeof chosen.json, "%s", findings_path(bench));
    chosen.uninit =
        bench->forgives_unset || options.uninit == UNINIT_OFF ? UNINIT_OFF : UNINIT_ERROR;
    chosen.arena = bench->interface == INTERFACE_OUR_ARENA ? ARENA_TO_COMPARE : 0;
    struct text list = TEXT_OVER(buffer);
    options_write(&chosen, &list);
    setenv(VARIABLE_OPTIONS, buffer, 1);
}

static _Noreturn void become_player(const struct bench *bench, int socket)
{
    set_options(bench);
    int sheet = fcntl(bench->sheet_file, F_DUPFD_CLOEXEC, SPARE_DESCRIPTORS);
    socket = fcntl(socket, F_DUPFD_CLOEXEC, SPARE_DESCRIPTORS);
    int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        dup2(nothing, stream);
    dup2(sheet, SHEET_DESCRIPTOR);
    dup2(socket, SOCKET_DESCRIPTOR);
    execl(bench->program, bench->program, NULL);
    _exit(STATUS_CANNOT_RUN);
}

static void start_player(struct bench *bench)
{
    int ends[2];
    if (access(bench->program, X_OK) != 0 ||
        socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0 ||
        (bench->player = fork()) < 0)
        give_up(STATUS_CANNOT_RUN, "cannot run %s: %s. TMPDIR can name another folder",
                bench->program, strerror(errno));
    if (bench->player == 0)
        become_player(bench, ends[1]);
    close(ends[1]);
    bench->socket = ends[0];
}

/* The student's code may also end or stall the player itself, as a constructor can. */
static struct receipt await_receipt(struct bench *bench)
{
    struct progress *progress = &bench->sheet->progress;
    struct pollfd socket = {.fd = bench->socket, .events = POLLIN};
    for (size_t signs = 0; poll(&socket, 1, SILENT_MILLISECONDS) == 0;) {
        if (signs == progress->ticks + progress->beats) {
            stop_player(bench);
            progress->mishap = MISHAP_HUNG;
            bench->has_hung = true;
            return (struct receipt){.seconds = SILENT_MILLISECONDS / 1e3};
        }
        signs = progress->ticks + progress->beats;
    }
    struct receipt receipt = {0};
    if (recv(bench->socket, &receipt, sizeof receipt, MSG_WAITALL) != sizeof receipt)
        receipt.status = stop_player(bench);
    return receipt;
}

static struct trial ask(struct bench *bench, const struct sequence *sequence, struct task task)
{
    struct sheet *sheet = bench->sheet;
    task.interface = bench->interface;
    task.arena_bytes = bench->arena_bytes;
    task.play = sequence->play;
    task.count = sequence->count;
    task.duration = durations[sequence->play];
    sheet->task = task;
    sheet->progress = (struct progress){0};
    memset(sheet->answers, 0, sequence->count * sizeof *sheet->answers);
    for (size_t i = 0; i < sequence->count; i++)
        sheet->calls[i] = sequence->calls[i];
    if (bench->player == 0)
        start_player(bench);
    send(bench->socket, "", 1, MSG_NOSIGNAL);
    struct receipt receipt = await_receipt(bench);

    const struct progress *progress = &sheet->progress;
    bool hung = progress->mishap == MISHAP_HUNG && bench->player != 0;
    bench->seconds += hung ? bench->patience * TICK_MILLISECONDS / 1e3 : receipt.seconds;
    return (struct trial){
        .sequence = sequence,
        .done = min_size(progress->done, sequence->count),
        .finished = progress->stage == STAGE_FINISHED,
        .stage = progress->stage,
        .mishap = progress->mishap,
        .block = progress->block <= sequence->blocks ? progress->block : 0,
        .bytes = progress->bytes,
        .space = progress->space,
        .signal = WIFSIGNALED(receipt.status) ? WTERMSIG(receipt.status) : progress->signal,
        .nanoseconds = progress->nanoseconds,
        .answers = sheet->answers,
        .tiles = sheet->tiles,
    };
}

static struct trial run_in(struct bench *bench, const struct sequence *sequence, unsigned threads)
{
    struct task task = {.threads = threads, .patience = bench->patience};
    struct trial trial = ask(bench, sequence, task);
    if (trial.mishap != MISHAP_HUNG || bench->has_hung)
        return trial;
    task.patience = LONG;
    trial = ask(bench, sequence, task);
    bench->has_hung = trial.mishap == MISHAP_HUNG;
    if (!bench->has_hung)
        bench->patience = (unsigned)min_size(bench->patience * MORE_PATIENCE, LONG);
    return trial;
}

struct trial bench_run(struct bench *bench, const struct sequence *sequence)
{
    return run_in(bench, sequence, PLAYER_THREADS);
}

struct trial bench_run_alone(struct bench *bench, const struct sequence *sequence)
{
    return run_in(bench, sequence, 1);
}

struct drain bench_drain(struct bench *bench, const struct sequence *sequence, struct range freed,
                         size_t size)
{
    struct sequence same = *sequence;
    same.play = PLAY_DRAIN;
    struct task task = {.freed = freed, .drain_size = size, .patience = bench->patience};
    return ask(bench, &same, task).finished ? bench->sheet->progress.drain : (struct drain){0};
}

json_t *bench_explain(struct bench *bench, const struct sequence *sequence, uintptr_t watched)
{
    char *path = findings_path(bench);
    FILE *file = fopen(path, "w+e");
    free(path);
    if (file == NULL)
        return NULL;
    double seconds = bench->seconds;
    ask(bench, sequence,
        (struct task){.threads = PLAYER_THREADS,
                      .patience = bench->has_hung && watched == 0 ? FOR_STACK : LONG,
                      .wants_stack = true,
                      .watched = watched});
    bench->seconds = seconds;
    json_t *finding = json_loadf(file, JSON_DISABLE_EOF_CHECK, NULL);
    fclose(file);
    return finding;
}
