/* The harness: answers each task of the judge's in a new child, so that every sequence of calls
 * starts from the same memory at the same addresses. */
#include "lab/harness/adapter.h"
#include "lab/harness/course_support.h"
#include "lab/harness/modes.h"
#include "lab/harness/traps.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static _Noreturn void run_task(struct shared_state *shared)
{
    traps_start(shared);
    adapter_start(shared);
    if (shared->task.mode == MODE_THREADED)
        run_threaded(shared);
    else if (shared->task.mode == MODE_TIMED)
        run_timed(shared);
    else
        run_once(shared);
    if (shared->task.mode == MODE_DRAIN)
        run_drain(shared);
    shared->progress.stage = STAGE_FINISHED;
    _exit(EXIT_SUCCESS);
}

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

EXPORT int main(void)
{
    struct shared_state *shared =
        mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED, SHARED_DESCRIPTOR, 0);
    if (shared == MAP_FAILED)
        return EXIT_FAILURE;
    close(SHARED_DESCRIPTOR);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    live_start();
    support_prepare();
    for (char go; read(SOCKET_DESCRIPTOR, &go, sizeof go) == sizeof go;) {
        /* The library leaves a child's death to its parent, so the harness meets this one itself.
         */
        if (shared->task.wants_stack)
            run_task(shared);
        pid_t child = fork();
        if (child == 0) {
            close(SOCKET_DESCRIPTOR);
            prctl(PR_SET_PDEATHSIG, SIGKILL);
            run_task(shared);
        }
        struct child_exit child_exit = {0};
        struct rusage usage;
        if (child < 0 || wait4(child, &child_exit.status, 0, &usage) != child)
            return EXIT_FAILURE;
        child_exit.seconds = seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime);
        if (write(SOCKET_DESCRIPTOR, &child_exit, sizeof child_exit) != sizeof child_exit)
            break;
    }
    _exit(EXIT_SUCCESS);
}
