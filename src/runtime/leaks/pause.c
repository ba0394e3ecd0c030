#include "runtime/leaks/pause.h"

#include "arch/arch.h"
#include "base/emulation.h"
#include "base/pages.h"
#include "base/thread.h"
#include "runtime/leaks/proc.h"
#include "runtime/leaks/reserved.h"

#include <errno.h>
#include <linux/futex.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { PAUSE_SIGNAL = SIGNAL_OF_SETUID };
enum { NAP_NANOSECONDS = 200 * 1000, MOST_NAPS = 10 * 1000, REMEMBERED_THREADS = 16384 };
enum { NAPS_FOR_EMULATOR = 100 };

enum phase { RUNNING, PAUSED, EXITING };
static _Atomic uint32_t phase;
static const struct paused_thread *_Atomic paused;
static _Atomic size_t in_handler;
static pid_t signalled[REMEMBERED_THREADS];

static void wait_while(uint32_t current)
{
    while (phase == current)
        syscall(SYS_futex, &phase, FUTEX_WAIT_PRIVATE, current, NULL);
}

static void on_signal(int signal, siginfo_t *info, void *context)
{
    (void)signal, (void)info;
    int saved_errno = errno;
    /* The program's handlers must not run meanwhile. Returning restores the mask. */
    reserved_change_mask(SIG_SETMASK, UINT64_MAX);
    in_handler++;
    struct paused_thread self = {paused,  pthread_self(),   gettid(),
                                 context, (uintptr_t)&self, this_thread.stack};
    while (phase == PAUSED && !atomic_compare_exchange_weak(&paused, &self.next, &self))
        continue;
    wait_while(PAUSED);
    in_handler--;
    if (!this_thread.busy && arch_call_was_interrupted(context))
        wait_while(EXITING);
    errno = saved_errno;
}

/* Notes the thread, too. Signals queue, so one that is forgotten only gets a spare. */
static bool was_signalled(pid_t thread)
{
    pid_t *known = &signalled[(size_t)thread % COUNT_OF(signalled)];
    bool same = *known == thread;
    *known = thread;
    return same;
}

struct process_log_call {
    size_t others;
    bool look_for_ended;
};

static void call_thread(pid_t thread, void *argument)
{
    struct process_log_call *process_log = argument;
    if (thread == gettid() || (process_log->look_for_ended && proc_thread_has_ended(thread)))
        return;
    process_log->others++;
    if (!was_signalled(thread))
        syscall(SYS_rt_tgsigqueueinfo, getpid(), thread, PAUSE_SIGNAL,
                &(siginfo_t){.si_signo = PAUSE_SIGNAL, .si_code = SI_QUEUE});
}

static size_t count_paused(void)
{
    size_t count = 0;
    for (const struct paused_thread *thread = paused; thread != NULL; thread = thread->next)
        count++;
    return count;
}

static void nap(void)
{
    syscall(SYS_nanosleep, &(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL);
}

static bool call_until_all_stop(void)
{
    /* The handler stays: a thread that was slow to stop may still get its signal. */
    reserved_borrow(PAUSE_SIGNAL, SI_QUEUE, on_signal);
    memset(signalled, 0, sizeof signalled);
    phase = PAUSED;
    for (size_t naps = 0; naps < MOST_NAPS; naps++, nap()) {
        /* Counted first: a thread that has stopped can start no other behind the process log call.
         */
        size_t stopped = count_paused();
        struct process_log_call process_log = {.look_for_ended = naps > 1};
        if (!proc_each_thread(call_thread, &process_log))
            return false;
        if (process_log.others == stopped)
            return true;
        /* qemu has one thread of its own, which never answers. */
        if (process_log.others == stopped + 1 && naps >= NAPS_FOR_EMULATOR && is_emulated())
            return true;
    }
    return false;
}

bool pause_others(const struct paused_thread **threads)
{
    paused = NULL;
    /* No thread may stop on the unwinder's stack, or with the lock that we map under. */
    lock_acquire(&arch_unwind_lock);
    lock_acquire(&pages_lock);
    bool all = __libc_single_threaded || call_until_all_stop();
    lock_release(&pages_lock);
    lock_release(&arch_unwind_lock);
    *threads = paused;
    return all;
}

void pause_end(bool for_exit)
{
    if (phase != PAUSED)
        return;
    phase = for_exit ? EXITING : RUNNING;
    syscall(SYS_futex, &phase, FUTEX_WAKE_PRIVATE, INT32_MAX);
    while (in_handler > 0)
        nap();
}
