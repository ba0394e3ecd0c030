#include "base/lock.h"

#include <errno.h>
#include <sched.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

enum { SPINS = 2000, YIELDS = 50, NAP_NANOSECONDS = 100 * 1000 };

/* Waiters poll, so that a release is a plain store. Napping lets a holder of lower priority run.
 * The nap is a bare system call because nanosleep is a cancellation point and malloc is not. */
void lock_wait(struct lock *lock)
{
    int saved_errno = errno;
    for (uint64_t tries = 0;; tries++) {
        if (!atomic_load_explicit(&lock->held, memory_order_relaxed) &&
            !atomic_exchange_explicit(&lock->held, true, memory_order_acquire))
            break;
        if (tries > SPINS + YIELDS)
            syscall(SYS_nanosleep, &(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL);
        else if (tries > SPINS)
            sched_yield();
    }
    errno = saved_errno;
}
