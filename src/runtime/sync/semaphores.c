/* Semaphores. A thread that gets through comes after every post so far. */
#include "runtime/sync/locking.h"
#include "runtime/threads/waits.h"

#include <semaphore.h>

static int after_waiting(sem_t *semaphore, int result)
{
    clocks_acquire((uintptr_t)semaphore);
    return result;
}

REPLACE(int, sem_init, sem_t *semaphore, int shared, unsigned value)
{
    check_write("sem_init", semaphore, sizeof *semaphore);
    return REAL(sem_init)(semaphore, shared, value);
}

REPLACE(int, sem_post, sem_t *semaphore)
{
    check_ready("sem_post", semaphore, sizeof *semaphore);
    clocks_release((uintptr_t)semaphore);
    return REAL(sem_post)(semaphore);
}

REPLACE(int, sem_trywait, sem_t *semaphore)
{
    check_ready("sem_trywait", semaphore, sizeof *semaphore);
    return after_waiting(semaphore, REAL(sem_trywait)(semaphore));
}

REPLACE(int, sem_timedwait, sem_t *semaphore, const struct timespec *limit)
{
    check_ready("sem_timedwait", semaphore, sizeof *semaphore);
    return after_waiting(semaphore, REAL(sem_timedwait)(semaphore, limit));
}

REPLACE(int, sem_clockwait, sem_t *semaphore, clockid_t clock, const struct timespec *limit)
{
    check_ready("sem_clockwait", semaphore, sizeof *semaphore);
    return after_waiting(semaphore, REAL(sem_clockwait)(semaphore, clock, limit));
}

REPLACE(int, sem_getvalue, sem_t *semaphore, int *value)
{
    check_ready("sem_getvalue", semaphore, sizeof *semaphore);
    check_write("sem_getvalue", value, sizeof *value);
    return after_waiting(semaphore, REAL(sem_getvalue)(semaphore, value));
}

static int call_libc(void *semaphore);

REPLACE(int, sem_wait, sem_t *semaphore)
{
    check_ready("sem_wait", semaphore, sizeof *semaphore);
    int saved_errno = errno;
    /* It is a cancellation point even when it need not wait. */
    pthread_testcancel();
    if (REAL(sem_trywait)(semaphore) == 0)
        return after_waiting(semaphore, 0);
    errno = saved_errno;
    struct wait wait = {ACTIVITY_AWAITS_SEMAPHORE, THIS_CALL(sem_wait).stack, .object = semaphore};
    return after_waiting(semaphore, waits_block(wait, call_libc, semaphore));
}

static int call_libc(void *semaphore)
{
    return REAL(sem_wait)(semaphore);
}
