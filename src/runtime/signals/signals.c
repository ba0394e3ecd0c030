#include "runtime/signals/signals.h"

#include "arch/fault.h"
#include "arch/handler.h"
#include "base/options.h"
#include "runtime/endings/crash.h"
#include "runtime/endings/death.h"
#include "runtime/endings/interrupt.h"
#include "runtime/libc/unset.h"
#include "runtime/rebuilt/faults.h"
#include "runtime/report/process.h"
#include "runtime/signals/masks.h"

#include <errno.h>
#include <signal.h>
#include <sys/syscall.h>
#include <unistd.h>

/* The signals of a crash and of an interruption, and what the program has asked for each. */
static const int watched[] = {SIGSEGV, SIGBUS, SIGFPE,  SIGILL,
                              SIGABRT, SIGINT, SIGTERM, ARCH_TRAP_SIGNAL};
static struct sigaction wanted[COUNT_OF(watched)];

static SIGNAL_HANDLER void on_signal(int signal, siginfo_t *info, void *context);
static int set_action(int signal, const struct sigaction *action, struct sigaction *old);

static bool is_interruption(int signal)
{
    return signal == SIGINT || signal == SIGTERM;
}

/* NULL for any other signal. */
static struct sigaction *wanted_for(int signal)
{
    for (size_t i = 0; i < COUNT_OF(watched); i++)
        if (watched[i] == signal)
            return &wanted[i];
    return NULL;
}

static bool is_handler(const struct sigaction *action)
{
    return action->sa_handler != SIG_DFL && action->sa_handler != SIG_IGN;
}

static bool is_ours(int signal)
{
    return wanted_for(signal) != NULL && process_id != 0 &&
           (options.interrupt || !is_interruption(signal));
}

/* Takes whatever is installed as the program's wish, and installs ours to run in the same way. */
static void step_in(int signal)
{
    /* The child of a vfork shares our memory, and must not change it. */
    if (!is_ours(signal) || process_id != getpid())
        return;
    struct sigaction action;
    set_action(signal, NULL, &action);
    if (action.sa_sigaction == on_signal)
        return;
    *wanted_for(signal) = action;
    /* Only if it really is ignored does it stay so across exec. */
    if (action.sa_handler == SIG_IGN)
        return;
    if (!is_handler(&action))
        action.sa_flags = SA_ONSTACK | SA_RESTART;
    action.sa_flags = (int)(((unsigned)action.sa_flags | SA_SIGINFO) & ~SA_RESETHAND);
    action.sa_sigaction = on_signal;
    set_action(signal, &action, NULL);
}

static void step_aside(int signal)
{
    if (is_ours(signal))
        set_action(signal, wanted_for(signal), NULL);
}

static void run_programs_handler(int signal, siginfo_t *info, void *context)
{
    struct sigaction action = *wanted_for(signal);
    if ((unsigned)action.sa_flags & SA_RESETHAND)
        wanted_for(signal)->sa_handler = SIG_DFL;
    if (action.sa_flags & SA_SIGINFO)
        action.sa_sigaction(signal, info, context);
    else
        action.sa_handler(signal);
}

static void restore_default(int signal)
{
    set_action(signal, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
}

/* It stays pending, as it would have if it had really been blocked. */
static void hold_back(const siginfo_t *info, ucontext_t *context)
{
    sigaddset(&context->uc_sigmask, info->si_signo);
    if (info->si_code == SI_TKILL)
        syscall(SYS_rt_tgsigqueueinfo, getpid(), gettid(), info->si_signo, info);
    else
        kill(getpid(), info->si_signo);
}

/* A handler that has only said its goodbyes gives the signal back its default, and raises it. */
static bool was_raised_again(int signal)
{
    sigset_t pending;
    return wanted_for(signal)->sa_handler == SIG_DFL && sigpending(&pending) == 0 &&
           sigismember(&pending, signal);
}

static void on_crash(int signal, siginfo_t *info, void *context)
{
    if (rebuilt_mend_fault(info, context))
        return;
    bool sent = info->si_code <= 0;
    bool blocked = masks_is_hidden(signal, context);
    if (!sent && (signal == SIGSEGV || signal == SIGBUS) && crash_report_fence_hit(info, context))
        return;
    if (sent && blocked) {
        hold_back(info, context);
        return;
    }
    if (is_handler(wanted_for(signal)) && !blocked) {
        if (signal == SIGABRT)
            death_forget_abort();
        run_programs_handler(signal, info, context);
        if (sent || !was_raised_again(signal))
            return;
    }
    death_report(info, context);
    /* On return the instruction faults again, and the process dies where it should. */
    restore_default(signal);
    if (sent)
        (void)raise(signal);
}

static SIGNAL_HANDLER void on_signal(int signal, siginfo_t *info, void *context)
{
    int saved_errno = errno;
    if (!is_interruption(signal)) {
        on_crash(signal, info, context);
    } else if (is_handler(wanted_for(signal))) {
        run_programs_handler(signal, info, context);
    } else if (process_id != getpid() || interrupt_check(signal, context)) {
        restore_default(signal);
        sigdelset(&((ucontext_t *)context)->uc_sigmask, signal);
        (void)raise(signal);
    }
    errno = saved_errno;
}

REPLACE(int, sigaction, int signal, const struct sigaction *action, struct sigaction *old)
{
    /* libc looks at the first word of a set of signals, and may leave the rest unset. */
    if (action != NULL && CHECK_MEMBER("sigaction", action, sa_flags))
        check_value("sigaction", &action->sa_mask, sizeof(uint64_t));
    if (old != NULL)
        check_write("sigaction", old, sizeof *old);
    if (is_ours(signal) && action == NULL && old != NULL) {
        *old = *wanted_for(signal);
        return 0;
    }
    step_aside(signal);
    int result = is_ours(signal) ? set_action(signal, action, old)
                                 : masks_set_action(set_action, signal, action, old);
    step_in(signal);
    return result;
}

static int set_action(int signal, const struct sigaction *action, struct sigaction *old)
{
    return REAL(sigaction)(signal, action, old);
}

#define REPLACE_SIGNAL(name)                                                                       \
    REPLACE(sighandler_t, name, int number, sighandler_t handler)                                  \
    {                                                                                              \
        step_aside(number);                                                                        \
        sighandler_t old = REAL(name)(number, handler);                                            \
        step_in(number);                                                                           \
        return old;                                                                                \
    }

REPLACE_SIGNAL(signal)
REPLACE_SIGNAL(__sysv_signal)
REPLACE_SIGNAL(sysv_signal)
REPLACE_SIGNAL(bsd_signal)
REPLACE_SIGNAL(sigset)

void signals_start(void)
{
    for (size_t i = 0; i < COUNT_OF(watched); i++)
        step_in(watched[i]);
}
