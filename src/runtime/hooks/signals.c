#include "runtime/hooks/signals.h"

#include "base/pages.h"
#include "base/thread.h"
#include "runtime/hooks/crash.h"
#include "runtime/hooks/damage.h"
#include "runtime/hooks/process.h"
#include "runtime/libc/real.h"

#include <errno.h>
#include <signal.h>
#include <unistd.h>

#define SMALLEST_SIGNAL_STACK (128 * KIB)
#define LARGEST_SIGNAL_STACK (8 * MIB)

static THREAD_LOCAL stack_t signal_stack;

/* The signals of a crash, and what the program has asked for each. */
static const int crash_signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
static struct sigaction wanted[COUNT_OF(crash_signals)];

static void on_fault(int signal, siginfo_t *info, void *context);
static int set_action(int signal, const struct sigaction *action, struct sigaction *old);

/* NULL for any other signal. */
static struct sigaction *wanted_for(int signal)
{
    for (size_t i = 0; i < COUNT_OF(crash_signals); i++)
        if (crash_signals[i] == signal)
            return &wanted[i];
    return NULL;
}

static bool is_handler(const struct sigaction *action)
{
    return action->sa_handler != SIG_DFL && action->sa_handler != SIG_IGN;
}

static bool is_ours(int signal)
{
    return wanted_for(signal) != NULL && hooks_process != 0;
}

/* Takes whatever is installed as the program's wish, and installs ours to run in the same way. */
static void step_in(int signal)
{
    /* The child of a vfork shares our memory, and must not change it. */
    if (!is_ours(signal) || hooks_process != getpid())
        return;
    struct sigaction action;
    set_action(signal, NULL, &action);
    if (action.sa_sigaction == on_fault)
        return;
    *wanted_for(signal) = action;
    /* Only if it really is ignored does it stay so across exec. */
    if (action.sa_handler == SIG_IGN)
        return;
    if (!is_handler(&action))
        action.sa_flags = SA_ONSTACK | SA_RESTART;
    action.sa_flags = (int)(((unsigned)action.sa_flags | SA_SIGINFO) & ~SA_RESETHAND);
    action.sa_sigaction = on_fault;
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

static void on_fault(int signal, siginfo_t *info, void *context)
{
    int saved_errno = errno;
    bool sent = info->si_code <= 0;
    bool bad_access = !sent && (signal == SIGSEGV || signal == SIGBUS);
    if (bad_access && crash_report_fence_hit(info, context)) {
        errno = saved_errno;
    } else if (is_handler(wanted_for(signal))) {
        run_programs_handler(signal, info, context);
    } else {
        if (bad_access)
            crash_report(info, context);
        else
            damage_check(context);
        /* On return the instruction faults again, and the process dies where it should. */
        set_action(signal, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
        if (sent)
            (void)raise(signal);
    }
}

REPLACE(int, sigaction, int signal, const struct sigaction *action, struct sigaction *old)
{
    if (is_ours(signal) && action == NULL && old != NULL) {
        *old = *wanted_for(signal);
        return 0;
    }
    step_aside(signal);
    int result = set_action(signal, action, old);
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

/* A handler that asks for an alternate stack and sets none counts on the thread's own, and gets
 * ours. So that is as large, unless address space is short. */
static size_t signal_stack_bytes(void)
{
    size_t like_own = pages_address_limit() == SIZE_MAX ? range_length(this_thread.stack) : 0;
    return max_size(min_size(like_own, LARGEST_SIGNAL_STACK), SMALLEST_SIGNAL_STACK);
}

void signals_give_stack(void)
{
    stack_t current;
    if (sigaltstack(NULL, &current) != 0 || !(current.ss_flags & SS_DISABLE))
        return;
    signal_stack.ss_size = signal_stack_bytes();
    signal_stack.ss_sp = pages_map(signal_stack.ss_size);
    if (signal_stack.ss_sp != NULL)
        sigaltstack(&signal_stack, NULL);
}

void signals_take_stack_back(void)
{
    stack_t current;
    if (signal_stack.ss_sp == NULL || sigaltstack(NULL, &current) != 0)
        return;
    if (current.ss_sp != signal_stack.ss_sp ||
        sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL) == 0)
        pages_unmap(signal_stack.ss_sp, signal_stack.ss_size);
    signal_stack.ss_sp = NULL;
}

void signals_start(void)
{
    for (size_t i = 0; i < COUNT_OF(crash_signals); i++)
        step_in(crash_signals[i]);
}
