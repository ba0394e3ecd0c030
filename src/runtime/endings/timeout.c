#include "runtime/endings/timeout.h"

#include "arch/fault.h"
#include "base/options.h"
#include "base/private_variables.h"
#include "base/thread.h"
#include "runtime/endings/damage.h"
#include "runtime/endings/hang.h"
#include "runtime/endings/pipes.h"
#include "runtime/leaks/reserved.h"
#include "runtime/report/process.h"
#include "runtime/report/report.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

/* How long each step may take once the time is up. */
#define FOR_A_WRITE_TO_BE_NOTED (200 * MILLISECOND)
#define FOR_LEAVING_HEAPGUARD (3 * SECOND)
#define FOR_THE_REPORT (10 * SECOND)
#define FOR_CHILDREN SECOND
/* A tool such as cat goes on for this long, so that the program can see what it is blocked on. */
#define FOR_A_TOOL_TO_BE_SEEN (150 * MILLISECOND)

/* The second is for a process that is stopped, or blocks the first by a bare system call. */
static struct timer bell = {.signal = SIGNAL_OF_CANCELLING}, killer = {.signal = SIGKILL};
static int64_t deadline;            /* 0: none */
static _Atomic int64_t due;         /* the same, after what timeout_allow has added */
static _Atomic int64_t report_ends; /* 0: it has not begun */

static bool set_timers(int64_t when)
{
    due = when;
    timers_set(&killer, when + FOR_LEAVING_HEAPGUARD + SECOND, 0);
    return timers_set(&bell, when, MILLISECOND);
}

static _Noreturn void end_process(void)
{
    for (;;)
        syscall(SYS_exit_group, STATUS_TIMED_OUT);
}

/* Theirs is the same deadline, and their reports should come before the shell's prompt. */
static void wait_for_children(void)
{
    for (int64_t limit = timers_now() + FOR_CHILDREN;
         timers_now() < limit && syscall(SYS_wait4, -1, NULL, WNOHANG, NULL) >= 0;)
        timers_nap();
}

/* Inside heapguard a lock may be held. Just after a write, a flush would repeat it. */
static bool is_a_bad_moment(int64_t overdue, const ucontext_t *context)
{
    return overdue < 0 || (this_thread.busy && overdue < FOR_LEAVING_HEAPGUARD) ||
           (arch_call_has_just_ended(context) && overdue < FOR_A_WRITE_TO_BE_NOTED);
}

static void on_bell(int signal, siginfo_t *info, void *context)
{
    (void)signal, (void)info;
    int64_t now = timers_now();
    int64_t not_begun = 0;
    if (report_ends != 0 && now >= report_ends)
        end_process();
    if (is_a_bad_moment(now - due, context) ||
        !atomic_compare_exchange_strong(&report_ends, &not_begun, now + FOR_THE_REPORT))
        return;
    set_timers(report_ends);
    /* No handler of the program's is to run again, and nothing is to cancel this thread. */
    reserved_change_mask(SIG_SETMASK, ~SIGNAL_BIT(bell.signal));
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL);
    const struct pipe_facts *pipes = pipes_examine(context);
    wait_for_children();
    if (!process_is_a_tool()) {
        damage_check_and_go_on(context);
        hang_report(context, pipes);
    }
    end_process();
}

void timeout_start(void)
{
    if (options.timeout == 0)
        return;
    const char *variable = getenv(VARIABLE_DEADLINE);
    int64_t shared = variable != NULL ? strtoll(variable, NULL, 10) : 0;
    deadline = timers_now() + options.timeout * SECOND;
    deadline = shared > 0 && shared < deadline ? shared : deadline;
    deadline += process_is_a_tool() ? FOR_A_TOOL_TO_BE_SEEN : 0;
    reserved_borrow(bell.signal, SI_TIMER, on_bell);
    reserved_change_mask(SIG_UNBLOCK, SIGNAL_BIT(bell.signal));
    if (!set_timers(deadline)) {
        char buffer[KIB / 8];
        struct text note = TEXT_OVER(buffer);
        text_format(&note, "heapguard: warning: there is no timeout, as no timer can be had: %s\n",
                    strerrordesc_np(errno));
        report_print(&note);
    }
}

void timeout_after_fork(void)
{
    if (deadline != 0 && report_ends == 0)
        set_timers(deadline);
}

void timeout_allow(int64_t time)
{
    if (deadline == 0 || report_ends != 0 || process_id != getpid())
        return;
    int64_t until = timers_now() + time;
    set_timers(until > deadline ? until : deadline);
}

void timeout_after_cancel(void)
{
    if (deadline != 0)
        reserved_borrow(bell.signal, SI_TIMER, on_bell);
}
