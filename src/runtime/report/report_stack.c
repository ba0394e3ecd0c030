#include "runtime/report/report_stack.h"

#include "base/thread.h"

#include <errno.h>
#include <limits.h>
#include <locale.h>
#include <pthread.h>
#include <signal.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { STACK_BYTES = 256 * 1024 };

struct lock report_stack_lock;

static THREAD_LOCAL bool inside;

struct visit {
    stack_switch_work *work;
    void *argument;
};

/* Writing to a pipe may block for ever, so whatever would simply kill the program still can. */
static void block_signals(sigset_t *before)
{
    static const int killers[] = {SIGHUP, SIGINT, SIGQUIT, SIGALRM, SIGTERM};
    sigset_t blocked;
    sigfillset(&blocked);
    pthread_sigmask(SIG_BLOCK, &blocked, before);
    sigset_t allowed;
    sigemptyset(&allowed);
    for (size_t i = 0; i < COUNT_OF(killers); i++) {
        struct sigaction action;
        if (!sigismember(before, killers[i]) && sigaction(killers[i], NULL, &action) == 0 &&
            action.sa_handler == SIG_DFL)
            sigaddset(&allowed, killers[i]);
    }
    pthread_sigmask(SIG_UNBLOCK, &allowed, NULL);
}

static void work_inside(void *argument, const ucontext_t *origin)
{
    const struct visit *visit = argument;
    sigset_t signals;
    sigpending(&signals);
    bool pipe_was_broken = sigismember(&signals, SIGPIPE);
    /* For "C", glibc returns a constant and allocates nothing. */
    locale_t locale = uselocale(newlocale(LC_ALL_MASK, "C", NULL));

    visit->work(visit->argument, origin);

    uselocale(locale);
    /* A SIGPIPE for our writing is not the program's to die of. */
    sigemptyset(&signals);
    sigaddset(&signals, SIGPIPE);
    if (!pipe_was_broken)
        sigtimedwait(&signals, NULL, &(struct timespec){0});
}

void report_stack_run(stack_switch_work *work, void *argument)
{
    if (inside)
        return;
    int saved_errno = errno;
    bool was_busy = thread_enter();
    sigset_t signals;
    int cancellation = 0;
    block_signals(&signals);
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancellation);
    inside = true;
    lock_acquire(&report_stack_lock);

    static _Alignas(16) char stack[STACK_BYTES];
    static struct stack_switch stack_switch;
    stack_switch.work = work_inside;
    stack_switch.argument = &(struct visit){work, argument};
    stack_switch.stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
    stack_switch_run(&stack_switch);

    lock_release(&report_stack_lock);
    inside = false;
    thread_leave(was_busy);
    pthread_setcancelstate(cancellation, NULL);
    /* pthread_sigmask would drop the two signals that glibc keeps for itself. */
    syscall(SYS_rt_sigprocmask, SIG_SETMASK, &signals, NULL, _NSIG / CHAR_BIT);
    errno = saved_errno;
}
