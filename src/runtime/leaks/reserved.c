#include "runtime/leaks/reserved.h"

#include "arch/handler.h"
#include "base/lock.h"

#include <stddef.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { KERNEL_MASK_BYTES = 8, SPARE_SIGNAL = SIGSTKFLT };

/* The kernel's struct sigaction. The rest depends on the processor. */
struct kernel_action {
    signal_handler *handler;
    unsigned long flags;
    unsigned long rest[2];
};

static struct handlers {
    signal_handler *timed, *queued, *libcs;
} handlers[2];

static SIGNAL_HANDLER void on_signal(int signal, siginfo_t *info, void *context)
{
    const struct handlers *each = &handlers[signal - __SIGRTMIN];
    signal_handler *handler = info->si_code == SI_TKILL   ? each->libcs
                              : info->si_code == SI_TIMER ? each->timed
                                                          : each->queued;
    if (handler != NULL)
        handler(signal, info, context);
}

static struct kernel_action exchange(int signal, const struct kernel_action *action)
{
    struct kernel_action old = {0};
    syscall(SYS_rt_sigaction, signal, action, &old, KERNEL_MASK_BYTES);
    return old;
}

/* Only libc knows how a handler returns, so it fills in the action, for a signal that it allows. */
static void install(int signal)
{
    struct kernel_action spare = exchange(SPARE_SIGNAL, NULL);
    int flags = SA_SIGINFO | SA_RESTART | SA_ONSTACK | SA_NODEFER;
    sigaction(SPARE_SIGNAL, &(struct sigaction){.sa_sigaction = on_signal, .sa_flags = flags},
              NULL);
    struct kernel_action action = exchange(SPARE_SIGNAL, &spare);
    exchange(signal, &action);
}

/* Two threads must not both use the spare signal. */
void reserved_borrow(int signal, int code, signal_handler *handler)
{
    static struct lock lock;
    struct handlers *each = &handlers[signal - __SIGRTMIN];
    *(code == SI_TIMER ? &each->timed : &each->queued) = handler;
    if (exchange(signal, NULL).handler == on_signal)
        return;
    lock_acquire(&lock);
    struct kernel_action action = exchange(signal, NULL);
    if (action.handler != on_signal) {
        each->libcs = action.flags & SA_SIGINFO ? action.handler : NULL;
        install(signal);
    }
    lock_release(&lock);
}

void reserved_change_mask(int how, unsigned long long signals)
{
    syscall(SYS_rt_sigprocmask, how, &signals, NULL, KERNEL_MASK_BYTES);
}
