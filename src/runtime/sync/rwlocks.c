/* Read-write locks. A reader comes after the writers before it, and a writer after everyone. */
#include "runtime/sync/locking.h"
#include "runtime/threads/deadlock.h"
#include "runtime/threads/misuse.h"
#include "runtime/threads/waits.h"

static uintptr_t key_of_readers(const pthread_rwlock_t *lock)
{
    return (uintptr_t)lock + sizeof(int);
}

static lock_tag *tag_of(pthread_rwlock_t *lock)
{
    return lock->__data.__shared ? NULL : (lock_tag *)&lock->__data.__pad2;
}

static struct lock_holder holder_of(const pthread_rwlock_t *lock)
{
    return misuse_find_holder((struct range){(uintptr_t)lock, (uintptr_t)lock + 1});
}

/* libc leaves a destroyed one as it was. No tag is like this. */
#define TAG_DESTROYED ((uint64_t)UINT32_MAX)

enum manner { READS = 1, WRITES = 0, WAITS = 2 };

static int after_locking(struct sync_call call, pthread_rwlock_t *lock, unsigned manner, int error)
{
    if (error != 0 || this_thread.busy)
        return error;
    clocks_acquire_in(ORDER_OF_ACCESSES, (uintptr_t)lock);
    if (!(manner & READS))
        clocks_acquire_in(ORDER_OF_ACCESSES, key_of_readers(lock));
    if (own_thread != NULL) {
        if (tag_of(lock) != NULL && *tag_of(lock) == TAG_DESTROYED) {
            *tag_of(lock) = 0;
            misuse_report(call.name, MISUSE_DESTROYED, lock, NULL);
        }
        struct lock_facts facts = lock_facts_of(lock, tag_of(lock), call.stack);
        facts.shared = manner & READS;
        locking_note_taken(facts, manner & WAITS);
    }
    return 0;
}

REPLACE(int, pthread_rwlock_init, pthread_rwlock_t *lock, const pthread_rwlockattr_t *attributes)
{
    check_write("pthread_rwlock_init", lock, sizeof *lock);
    int error = REAL(pthread_rwlock_init)(lock, attributes);
    if (error == 0)
        locking_note_initialised(lock, tag_of(lock));
    return error;
}

/* The four ways to take it for reading, where `way` is rd, or for writing, where it is wr. */
#define REPLACE_LOCKING(way, manner, activity)                                                     \
    REPLACE(int, pthread_rwlock_try##way##lock, pthread_rwlock_t *lock)                            \
    {                                                                                              \
        struct sync_call call = THIS_CALL(pthread_rwlock_try##way##lock);                          \
        check_ready(call.name, lock, sizeof *lock);                                                \
        return after_locking(call, lock, manner, REAL(pthread_rwlock_try##way##lock)(lock));       \
    }                                                                                              \
    REPLACE(int, pthread_rwlock_timed##way##lock, pthread_rwlock_t *lock,                          \
            const struct timespec *limit)                                                          \
    {                                                                                              \
        struct sync_call call = THIS_CALL(pthread_rwlock_timed##way##lock);                        \
        check_ready(call.name, lock, sizeof *lock);                                                \
        return after_locking(call, lock, manner,                                                   \
                             REAL(pthread_rwlock_timed##way##lock)(lock, limit));                  \
    }                                                                                              \
    REPLACE(int, pthread_rwlock_clock##way##lock, pthread_rwlock_t *lock, clockid_t clock,         \
            const struct timespec *limit)                                                          \
    {                                                                                              \
        struct sync_call call = THIS_CALL(pthread_rwlock_clock##way##lock);                        \
        check_ready(call.name, lock, sizeof *lock);                                                \
        return after_locking(call, lock, manner,                                                   \
                             REAL(pthread_rwlock_clock##way##lock)(lock, clock, limit));           \
    }                                                                                              \
    static int try_##way##lock(void *lock, const struct timespec *limit)                           \
    {                                                                                              \
        return REAL(pthread_rwlock_clock##way##lock)(lock, CLOCK_MONOTONIC, limit);                \
    }                                                                                              \
    REPLACE(int, pthread_rwlock_##way##lock, pthread_rwlock_t *lock)                               \
    {                                                                                              \
        struct sync_call call = THIS_CALL(pthread_rwlock_##way##lock);                             \
        check_ready(call.name, lock, sizeof *lock);                                                \
        bool is_followed = registry_caller() != NULL && tag_of(lock) != NULL;                      \
        int error = is_followed ? REAL(pthread_rwlock_try##way##lock)(lock)                        \
                                : REAL(pthread_rwlock_##way##lock)(lock);                          \
        if (is_followed && error == EBUSY)                                                         \
            error = waits_poll((struct wait){activity, call.stack, .object = lock},                \
                               try_##way##lock, lock);                                             \
        return after_locking(call, lock, (manner) | WAITS, error);                                 \
    }

REPLACE_LOCKING(rd, READS, ACTIVITY_LOCKS_TO_READ)
REPLACE_LOCKING(wr, WRITES, ACTIVITY_LOCKS_TO_WRITE)

REPLACE(int, pthread_rwlock_unlock, pthread_rwlock_t *lock)
{
    check_ready("pthread_rwlock_unlock", lock, sizeof *lock);
    const struct lock_facts *entry =
        registry_caller() != NULL ? held_find(&own_thread->held, lock) : NULL;
    uintptr_t key = entry != NULL && entry->shared ? key_of_readers(lock) : (uintptr_t)lock;
    if (registry_caller() != NULL && !locking_note_given_back(lock) && tag_of(lock) != NULL) {
        deadlock_locks_change_hands = true;
        misuse_of_lock("pthread_rwlock_unlock", MISUSE_UNLOCK, lock, holder_of(lock));
    }
    if (!this_thread.busy)
        clocks_release_in(ORDER_OF_ACCESSES, key);
    return REAL(pthread_rwlock_unlock)(lock);
}

REPLACE(int, pthread_rwlock_destroy, pthread_rwlock_t *lock)
{
    /* glibc counts the readers above three bits of state, of which the second is for a writer. */
    enum { FIRST_READER = 8, WRITE_LOCKED = 2 };
    unsigned state = lock->__data.__readers;
    bool is_held = registry_caller() != NULL && (state >= FIRST_READER || state & WRITE_LOCKED);
    struct lock_holder holder = is_held ? holder_of(lock) : (struct lock_holder){0};
    if (holder.lock != NULL)
        misuse_of_lock("pthread_rwlock_destroy", MISUSE_DESTROY_LOCKED, lock, holder);
    else if (registry_caller() != NULL && tag_of(lock) != NULL)
        *tag_of(lock) = TAG_DESTROYED;
    return REAL(pthread_rwlock_destroy)(lock);
}
