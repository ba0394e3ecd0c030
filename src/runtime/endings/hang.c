#include "runtime/endings/hang.h"

#include "base/options.h"
#include "base/thread.h"
#include "runtime/endings/coverage.h"
#include "runtime/endings/timers.h"
#include "runtime/leaks/pause.h"
#include "runtime/leaks/reserved.h"
#include "runtime/leaks/streams.h"
#include "runtime/report/report.h"

#include <poll.h>
#include <pthread.h>
#include <stdio_ext.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { THREADS_TOLD = 64, PATIENCE_MILLISECONDS = 300 };

/* A thread that was stopped with the lock would keep the output from being flushed. A pipe that
 * nobody reads would keep back the report. */
static bool take_output(FILE *output)
{
    for (int waited = 0; ftrylockfile(output) != 0; waited++) {
        if (waited == PATIENCE_MILLISECONDS)
            return false;
        timers_nap();
    }
    if (poll(&(struct pollfd){fileno_unlocked(output), POLLOUT, 0}, 1, PATIENCE_MILLISECONDS) == 0)
        __fpurge(output);
    return true;
}

static void flush_file(FILE *stream)
{
    if (stream != &_IO_2_1_stdout_ && __fpending(stream) > 0 && fileno_unlocked(stream) >= 0 &&
        take_output(stream))
        fflush_unlocked(stream);
}

/* Oldest first. */
static size_t stop_others(struct thread_facts threads[THREADS_TOLD])
{
    const struct paused_thread *paused = NULL;
    report_lock();
    pause_others(&paused);
    report_unlock(false);
    size_t count = 0;
    for (; paused != NULL && count < THREADS_TOLD; paused = paused->next) {
        size_t at = count++;
        for (; at > 0 && threads[at - 1].id > paused->id; at--)
            threads[at] = threads[at - 1];
        threads[at] = (struct thread_facts){paused->id, paused->context};
    }
    return count;
}

/* Gives whether stdout is now this thread's. */
static bool save_output(void)
{
    coverage_save();
    streams_each(flush_file);
    return take_output(&_IO_2_1_stdout_);
}

static void report_last(const struct finding *finding, bool has_output)
{
    report_crash(finding);
    /* The report has, unless it was suppressed. */
    if (has_output)
        fflush_unlocked(&_IO_2_1_stdout_);
}

void hang_report(const ucontext_t *context, const struct pipe_facts *pipes)
{
    static struct thread_facts threads[THREADS_TOLD];
    /* Now, as it takes locks that a stopped thread may hold. */
    bool has_output = save_output();
    struct finding finding = {
        .kind = KIND_HANG,
        .evidence = EVIDENCE_DEATH,
        .hang = {options.timeout, threads, thread_enter() ? 0 : stop_others(threads), pipes},
        .context = context,
    };
    report_last(&finding, has_output);
}

_Noreturn void hang_end_with(const struct finding *finding)
{
    reserved_change_mask(SIG_BLOCK,
                         ~(SIGNAL_BIT(SIGNAL_OF_CANCELLING) | SIGNAL_BIT(SIGNAL_OF_SETUID)));
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL);
    report_last(finding, save_output());
    for (;;)
        syscall(SYS_exit_group, STATUS_TIMED_OUT);
}
