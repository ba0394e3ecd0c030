/* Mutexes, of POSIX and of C11, and spin locks. */
#include "runtime/sync/mutexes.h"

#include "runtime/threads/deadlock.h"
#include "runtime/threads/misuse.h"
#include "runtime/threads/waits.h"

/* In glibc's __kind. The other bits are for robust and shared mutexes, and for priorities. */
enum { TYPE_BITS = 3, ELISION_BITS = 256 | 512, KIND_DESTROYED = -1 };

INLINE bool is_ordinary(const pthread_mutex_t *mutex)
{
    return (mutex->__data.__kind & ~(TYPE_BITS | ELISION_BITS)) == 0;
}

/* Only a robust mutex is on a list. */
INLINE lock_tag *tag_of(pthread_mutex_t *mutex)
{
    return is_ordinary(mutex) ? (lock_tag *)&mutex->__data.__list.__next : NULL;
}

static struct lock_holder holder_of(const pthread_mutex_t *mutex)
{
    return misuse_find_holder((struct range){(uintptr_t)mutex, (uintptr_t)mutex + 1});
}

static void refuse_if_destroyed(const char *call, pthread_mutex_t *mutex)
{
    if (mutex->__data.__kind == KIND_DESTROYED && registry_caller() != NULL)
        misuse_report(call, MISUSE_DESTROYED, mutex, NULL);
}

INLINE int after_locking(struct sync_call call, pthread_mutex_t *mutex, int error, bool waits)
{
    if (UNLIKELY(this_thread.busy))
        return error;
    if (LIKELY(error == 0) || error == EOWNERDEAD) {
        clocks_acquire_in(ORDER_OF_ACCESSES, (uintptr_t)mutex);
        if (own_thread != NULL)
            locking_note_taken(lock_facts_of(mutex, tag_of(mutex), call.stack), waits);
    } else {
        refuse_if_destroyed(call.name, mutex);
    }
    return error;
}

/* The other types return an error, which a correct program may count on. One that is locked by
 * nobody we know may be so from before a fork. */
static COLD void refuse_unlock(const char *call, pthread_mutex_t *mutex, enum threads_cause cause)
{
    refuse_if_destroyed(call, mutex);
    int type = mutex->__data.__kind & TYPE_BITS;
    if (!is_ordinary(mutex) || type == PTHREAD_MUTEX_RECURSIVE || type == PTHREAD_MUTEX_ERRORCHECK)
        return;
    struct lock_holder holder = holder_of(mutex);
    bool is_locked = mutex->__data.__lock != 0;
    if (is_locked)
        deadlock_locks_change_hands = true;
    if (!is_locked || holder.lock != NULL)
        misuse_of_lock(call, cause, mutex, holder);
}

void mutex_note_unlock(const char *call, pthread_mutex_t *mutex, enum threads_cause misuse)
{
    if (UNLIKELY(this_thread.busy))
        return;
    if (own_thread != NULL && UNLIKELY(!locking_note_given_back(mutex)))
        refuse_unlock(call, mutex, misuse);
    clocks_release_in(ORDER_OF_ACCESSES, (uintptr_t)mutex);
}

void mutex_note_relock(pthread_mutex_t *mutex, stack_id stack)
{
    after_locking((struct sync_call){NULL, stack}, mutex, 0, false);
}

REPLACE(int, pthread_mutex_init, pthread_mutex_t *mutex, const pthread_mutexattr_t *attributes)
{
    check_write("pthread_mutex_init", mutex, sizeof *mutex);
    int error = REAL(pthread_mutex_init)(mutex, attributes);
    if (error == 0)
        locking_note_initialised(mutex, tag_of(mutex));
    return error;
}

REPLACE(int, mtx_init, pthread_mutex_t *mutex, int type)
{
    check_write("mtx_init", mutex, sizeof *mutex);
    int result = REAL(mtx_init)(mutex, type);
    if (result == thrd_success)
        locking_note_initialised(mutex, tag_of(mutex));
    return result;
}

REPLACE(int, pthread_mutex_trylock, pthread_mutex_t *mutex)
{
    struct sync_call call = THIS_CALL(pthread_mutex_trylock);
    check_ready(call.name, mutex, sizeof *mutex);
    return after_locking(call, mutex, REAL(pthread_mutex_trylock)(mutex), false);
}

REPLACE(int, mtx_trylock, pthread_mutex_t *mutex)
{
    struct sync_call call = THIS_CALL(mtx_trylock);
    check_ready(call.name, mutex, sizeof *mutex);
    return c11_result(after_locking(call, mutex, REAL(pthread_mutex_trylock)(mutex), false));
}

REPLACE(int, pthread_mutex_clocklock, pthread_mutex_t *mutex, clockid_t clock,
        const struct timespec *limit)
{
    struct sync_call call = THIS_CALL(pthread_mutex_clocklock);
    check_ready(call.name, mutex, sizeof *mutex);
    return after_locking(call, mutex, REAL(pthread_mutex_clocklock)(mutex, clock, limit), false);
}

REPLACE(int, pthread_mutex_timedlock, pthread_mutex_t *mutex, const struct timespec *limit)
{
    struct sync_call call = THIS_CALL(pthread_mutex_timedlock);
    check_ready(call.name, mutex, sizeof *mutex);
    return after_locking(call, mutex, REAL(pthread_mutex_timedlock)(mutex, limit), false);
}

REPLACE(int, mtx_timedlock, pthread_mutex_t *mutex, const struct timespec *limit)
{
    struct sync_call call = THIS_CALL(mtx_timedlock);
    check_ready(call.name, mutex, sizeof *mutex);
    return c11_result(
        after_locking(call, mutex, REAL(pthread_mutex_timedlock)(mutex, limit), false));
}

static int try_mutex(void *mutex, const struct timespec *limit)
{
    return REAL(pthread_mutex_clocklock)(mutex, CLOCK_MONOTONIC, limit);
}

static int lock(struct sync_call call, pthread_mutex_t *mutex);

REPLACE(int, pthread_mutex_lock, pthread_mutex_t *mutex)
{
    /* Taking the stack hides the wait for it. */
    arch_prefetch_to_write(mutex);
    return lock(THIS_CALL(pthread_mutex_lock), mutex);
}

REPLACE(int, mtx_lock, pthread_mutex_t *mutex)
{
    return c11_result(lock(THIS_CALL(mtx_lock), mutex));
}

static int lock(struct sync_call call, pthread_mutex_t *mutex)
{
    check_ready(call.name, mutex, sizeof *mutex);
    bool is_followed = registry_caller() != NULL && is_ordinary(mutex);
    int error = is_followed ? REAL(pthread_mutex_trylock)(mutex) : REAL(pthread_mutex_lock)(mutex);
    if (is_followed && error == EBUSY)
        error = waits_poll((struct wait){ACTIVITY_LOCKS, call.stack, .object = mutex}, try_mutex,
                           mutex);
    return after_locking(call, mutex, error, true);
}

REPLACE(int, pthread_mutex_unlock, pthread_mutex_t *mutex)
{
    check_ready("pthread_mutex_unlock", mutex, sizeof *mutex);
    mutex_note_unlock("pthread_mutex_unlock", mutex, MISUSE_UNLOCK);
    return REAL(pthread_mutex_unlock)(mutex);
}

REPLACE(int, mtx_unlock, pthread_mutex_t *mutex)
{
    check_ready("mtx_unlock", mutex, sizeof *mutex);
    mutex_note_unlock("mtx_unlock", mutex, MISUSE_UNLOCK);
    return c11_result(REAL(pthread_mutex_unlock)(mutex));
}

/* libc refuses while the mutex is locked, or was given to a wait that has not ended. */
static int after_destroying(const char *call, pthread_mutex_t *mutex, int error)
{
    if (error != EBUSY || registry_caller() == NULL)
        return error;
    struct lock_holder holder = holder_of(mutex);
    if (holder.lock != NULL)
        misuse_of_lock(call, MISUSE_DESTROY_LOCKED, mutex, holder);
    return error;
}

REPLACE(int, pthread_mutex_destroy, pthread_mutex_t *mutex)
{
    return after_destroying("pthread_mutex_destroy", mutex, REAL(pthread_mutex_destroy)(mutex));
}

REPLACE(void, mtx_destroy, pthread_mutex_t *mutex)
{
    after_destroying("mtx_destroy", mutex, REAL(pthread_mutex_destroy)(mutex));
}

static int after_spinning(struct sync_call call, pthread_spinlock_t *spin, int error)
{
    if (error != 0 || this_thread.busy)
        return error;
    clocks_acquire_in(ORDER_OF_ACCESSES, (uintptr_t)spin);
    if (own_thread != NULL)
        locking_note_taken((struct lock_facts){(uintptr_t)spin, .stack = call.stack}, false);
    return 0;
}

REPLACE(int, pthread_spin_lock, pthread_spinlock_t *spin)
{
    struct sync_call call = THIS_CALL(pthread_spin_lock);
    return after_spinning(call, spin, REAL(pthread_spin_lock)(spin));
}

REPLACE(int, pthread_spin_trylock, pthread_spinlock_t *spin)
{
    struct sync_call call = THIS_CALL(pthread_spin_trylock);
    return after_spinning(call, spin, REAL(pthread_spin_trylock)(spin));
}

REPLACE(int, pthread_spin_unlock, pthread_spinlock_t *spin)
{
    if (registry_caller() != NULL && !locking_note_given_back(spin))
        misuse_of_lock("pthread_spin_unlock", MISUSE_UNLOCK, spin,
                       misuse_find_holder((struct range){(uintptr_t)spin, (uintptr_t)spin + 1}));
    clocks_release_in(ORDER_OF_ACCESSES, (uintptr_t)spin);
    return REAL(pthread_spin_unlock)(spin);
}
