/* Borrows the two signals that glibc keeps for itself. No program can block them, wait for them or
 * handle them. glibc installs its handlers late, so borrow again after it may have. */
#pragma once

#include <signal.h>

enum { SIGNAL_OF_CANCELLING = __SIGRTMIN, SIGNAL_OF_SETUID };

#define SIGNAL_BIT(signal) (1ULL << ((signal)-1))

typedef void signal_handler(int signal, siginfo_t *info, void *context);

/* `handler` gets those whose si_code is `code`: SI_TIMER or SI_QUEUE. It may be interrupted by the
 * same signal. */
void reserved_borrow(int signal, int code, signal_handler *handler);

/* Changes this thread's mask, as sigprocmask would if it knew of those two. */
void reserved_change_mask(int how, unsigned long long signals);
