/* The threads that heapguard has seen start. Their records are reused but never unmapped, so one
 * that is read without the lock may be stale, and cannot fault. */
#pragma once

#include "base/lock.h"
#include "base/thread.h"
#include "runtime/endings/timers.h"
#include "runtime/threads/clocks.h"
#include "runtime/threads/held.h"

#include <pthread.h>

/* A wait with no time limit. */
struct wait {
    enum activity activity; /* ACTIVITY_NONE: there is none */
    stack_id stack;
    void *object;     /* for a join, the other's record */
    uint32_t signals; /* for a condition variable, how many it had had */
    bool polls;       /* it wakes now and then, to look for a deadlock */
    uint32_t looks;
    uint64_t seen, confirmed; /* census.changes at its last look, and all through its last try */
};

/* How far a thread is from being forgotten by libc. */
enum custody { CUSTODY_JOINABLE, CUSTODY_DETACHED, CUSTODY_JOINED };

struct known_thread {
    _Alignas(CACHE_LINE) struct held held;
    struct clocks clocks;
    struct thread_origin origin;
    struct timer timer;

    /* The rest change only under registry_lock. */
    struct wait wait;
    bool in_use, has_ended, is_cancelled;
    bool is_being_created; /* its creator still needs the record */
    pthread_t handle;      /* 0 until it is known, and once another thread has it */
    struct range stack;
    uint32_t start_stamp; /* thread_stamp when that stack became its own */
    enum custody custody;
    struct {
        uint32_t number;
        stack_id stack;
    } collector; /* who joined or detached it */
    struct known_thread *older, *next_by_handle, *next_spare;
};

/* Set this_thread.busy before taking it. No other lock of threads/ is taken under it. */
extern HIDDEN struct lock registry_lock;

extern HIDDEN struct census {
    size_t alive, waiting, polling;
    _Atomic uint64_t changes; /* grows whenever a thread starts, ends, waits or goes on */
} census;

/* Leads to all records, by `older`. */
extern HIDDEN struct known_thread *_Atomic newest_thread;

/* NULL in a thread that libc started for itself, and in all under threads=off. */
extern HIDDEN THREAD_LOCAL struct known_thread *own_thread;

/* For the wrappers, which leave heapguard's own calls alone. */
INLINE struct known_thread *registry_caller(void)
{
    return UNLIKELY(this_thread.busy) ? NULL : own_thread;
}

/* These take the lock. All that take a record accept NULL. */

/* At start-up, for the thread that runs it; and in the child of a fork. */
void registry_start(void);
void registry_after_fork(void);

/* Around the creation of a thread. `handle` is NULL if that failed. */
struct known_thread *registry_prepare(struct thread_origin origin, enum custody custody);
void registry_created(struct known_thread *thread, const pthread_t *handle);

/* First and last in that thread. */
void registry_begin(struct known_thread *thread);
void registry_end(void);

/* The calling thread goes on unfollowed, and counts as running for ever. */
void registry_abandon(void);

/* After a join or a detach. */
void registry_collected(struct known_thread *thread, enum custody custody, stack_id stack);

/* The last thread to have had this handle, or NULL. One that libc has forgotten is kept a while. */
struct known_thread *registry_by_handle(pthread_t handle);

/* These need no lock. */

/* NULL if it is not known, or no longer. */
struct known_thread *registry_by_id(int id);

/* Has only its number, if it is long past. */
struct thread_origin registry_origin(uint32_t number);

/* Its origin and its locks, for a finding. */
struct thread_state registry_state(struct known_thread *thread, enum activity activity,
                                   stack_id stack, const volatile void *object);
