/* A lock that needs no set-up and no libc, and costs one store until a second thread exists. */
#pragma once

#include "base/compiler.h"

#include <stdatomic.h>
#include <sys/single_threaded.h>

/* All zero is unlocked. Not recursive. */
struct lock {
    atomic_bool held;
};

void lock_wait(struct lock *lock);

INLINE void lock_acquire(struct lock *lock)
{
    if (__libc_single_threaded)
        atomic_store_explicit(&lock->held, true, memory_order_relaxed);
    else if (UNLIKELY(atomic_exchange_explicit(&lock->held, true, memory_order_acquire)))
        lock_wait(lock);
}

INLINE void lock_release(struct lock *lock)
{
    atomic_store_explicit(&lock->held, false, memory_order_release);
}
