#include "runtime/leaks/reserved.h"

#include "arch/handler.h"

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

static struct {
    signal_handler *ours, *libcs;
} handlers[2];

static SIGNAL_HANDLER void on_signal(int signal, siginfo_t *info, void *context)
{
    signal_handler *handler = info->si_code == SI_TKILL ? handlers[signal - __SIGRTMIN].libcs
                                                        : handlers[signal - __SIGRTMIN].ours;
    if (handler != NULL)
        handler(signal, info, context);
}

static struct kernel_action exchange(int signal, const struct kernel_action *action)
{
    struct kernel_action old = {0};
    syscall(SYS_rt_sigaction, signal, action, &old, KERNEL_MASK_BYTES);
    return old;
}

void reserved_borrow(int signal, signal_handler *handler)
{
    struct kernel_action action = exchange(signal, NULL);
    if (action.handler == on_signal)
        return;
    handlers[signal - __SIGRTMIN].ours = handler;
    handlers[signal - __SIGRTMIN].libcs = action.flags & SA_SIGINFO ? action.handler : NULL;
    /* Only libc knows how a handler returns, so it fills in the action, for a signal that it
     * allows.
     */
    struct kernel_action spare = exchange(SPARE_SIGNAL, NULL);
    int flags = SA_SIGINFO | SA_RESTART | SA_ONSTACK | SA_NODEFER;
    sigaction(SPARE_SIGNAL, &(struct sigaction){.sa_sigaction = on_signal, .sa_flags = flags},
              NULL);
    action = exchange(SPARE_SIGNAL, &spare);
    exchange(signal, &action);
}

void reserved_change_mask(int how, unsigned long long signals)
{
    syscall(SYS_rt_sigprocmask, how, &signals, NULL, KERNEL_MASK_BYTES);
}
