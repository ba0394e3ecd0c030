/* The player: answers each task of the judge's in a new child, so that every sequence of calls
 * starts from the same memory at the same addresses. */
#include "lab/harness/alarms.h"
#include "lab/harness/crowd.h"
#include "lab/harness/pattern.h"
#include "lab/harness/play.h"
#include "lab/harness/subject.h"
#include "lab/harness/supplies.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static _Noreturn void answer(struct sheet *sheet)
{
    alarms_start(sheet);
    subject_start(sheet);
    if (sheet->task.play == PLAY_THREADED)
        crowd_play(sheet);
    else if (sheet->task.play == PLAY_TIMED)
        play_timed(sheet);
    else
        play_once(sheet);
    if (sheet->task.play == PLAY_DRAIN)
        play_drain(sheet);
    sheet->progress.stage = STAGE_FINISHED;
    _exit(EXIT_SUCCESS);
}

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

EXPORT int main(void)
{
    struct sheet *sheet =
        mmap(NULL, sizeof *sheet, PROT_READ | PROT_WRITE, MAP_SHARED, SHEET_DESCRIPTOR, 0);
    if (sheet == MAP_FAILED)
        return EXIT_FAILURE;
    close(SHEET_DESCRIPTOR);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    pattern_start();
    supplies_prepare();
    for (char go; read(SOCKET_DESCRIPTOR, &go, sizeof go) == sizeof go;) {
        /* The library leaves a child's death to its parent, so the player meets this one itself. */
        if (sheet->task.wants_stack)
            answer(sheet);
        pid_t child = fork();
        if (child == 0) {
            close(SOCKET_DESCRIPTOR);
            prctl(PR_SET_PDEATHSIG, SIGKILL);
            answer(sheet);
        }
        struct receipt receipt = {0};
        struct rusage usage;
        if (child < 0 || wait4(child, &receipt.status, 0, &usage) != child)
            return EXIT_FAILURE;
        receipt.seconds = seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime);
        if (write(SOCKET_DESCRIPTOR, &receipt, sizeof receipt) != sizeof receipt)
            break;
    }
    _exit(EXIT_SUCCESS);
}
