/* Condition variables, of POSIX and of C11. */
#include "runtime/sync/mutexes.h"
#include "runtime/threads/misuse.h"
#include "runtime/threads/waits.h"

enum { SIGNAL_COUNTERS = 256, OWN_CLOCK = -1 };

/* Several share a counter, so one that has not moved is all that proves something. */
static _Atomic uint32_t *signals_of(const pthread_cond_t *condition)
{
    static _Atomic uint32_t counters[SIGNAL_COUNTERS];
    return &counters[mix((uintptr_t)condition, 0x9E3779B97F4A7C15) % SIGNAL_COUNTERS];
}

static void check_usable(const char *call, const pthread_cond_t *condition)
{
    /* glibc sets it to learn of the last waiter's leaving, and never clears it. */
    enum { BEING_DESTROYED = 4 };
    check_ready(call, condition, sizeof *condition);
    if (UNLIKELY(condition->__data.__wrefs == BEING_DESTROYED) && registry_caller() != NULL)
        misuse_report(call, MISUSE_DESTROYED, condition, NULL);
}

REPLACE(int, pthread_cond_init, pthread_cond_t *condition, const pthread_condattr_t *attributes)
{
    check_write("pthread_cond_init", condition, sizeof *condition);
    return REAL(pthread_cond_init)(condition, attributes);
}

REPLACE(int, cnd_init, pthread_cond_t *condition)
{
    check_write("cnd_init", condition, sizeof *condition);
    return REAL(cnd_init)(condition);
}

static pthread_cond_t *before_signal(const char *call, pthread_cond_t *condition)
{
    check_usable(call, condition);
    if (!__libc_single_threaded) {
        ++*signals_of(condition);
        clocks_release_in(ORDER_OF_ACCESSES, (uintptr_t)condition);
        clocks_release_in(ORDER_OF_NESTINGS, KEY_SIGNALLED);
    }
    return condition;
}

REPLACE(int, pthread_cond_signal, pthread_cond_t *condition)
{
    return REAL(pthread_cond_signal)(before_signal("pthread_cond_signal", condition));
}

REPLACE(int, pthread_cond_broadcast, pthread_cond_t *condition)
{
    return REAL(pthread_cond_broadcast)(before_signal("pthread_cond_broadcast", condition));
}

REPLACE(int, cnd_signal, pthread_cond_t *condition)
{
    return REAL(cnd_signal)(before_signal("cnd_signal", condition));
}

REPLACE(int, cnd_broadcast, pthread_cond_t *condition)
{
    return REAL(cnd_broadcast)(before_signal("cnd_broadcast", condition));
}

struct waiting {
    struct sync_call call;
    pthread_cond_t *condition;
    pthread_mutex_t *mutex;
    const struct timespec *limit; /* or NULL */
    clockid_t clock;
    bool is_refused; /* libc returned before it touched the mutex */
};

static int wait_on(struct waiting waiting);

REPLACE(int, pthread_cond_wait, pthread_cond_t *condition, pthread_mutex_t *mutex)
{
    return wait_on((struct waiting){THIS_CALL(pthread_cond_wait), condition, .mutex = mutex});
}

REPLACE(int, cnd_wait, pthread_cond_t *condition, pthread_mutex_t *mutex)
{
    return c11_result(wait_on((struct waiting){THIS_CALL(cnd_wait), condition, .mutex = mutex}));
}

REPLACE(int, pthread_cond_timedwait, pthread_cond_t *condition, pthread_mutex_t *mutex,
        const struct timespec *limit)
{
    return wait_on((struct waiting){THIS_CALL(pthread_cond_timedwait), condition, mutex, limit,
                                    .clock = OWN_CLOCK});
}

REPLACE(int, cnd_timedwait, pthread_cond_t *condition, pthread_mutex_t *mutex,
        const struct timespec *limit)
{
    return c11_result(wait_on(
        (struct waiting){THIS_CALL(cnd_timedwait), condition, mutex, limit, .clock = OWN_CLOCK}));
}

REPLACE(int, pthread_cond_clockwait, pthread_cond_t *condition, pthread_mutex_t *mutex,
        clockid_t clock, const struct timespec *limit)
{
    return wait_on((struct waiting){THIS_CALL(pthread_cond_clockwait), condition, mutex, limit,
                                    .clock = clock});
}

static int call_libc(void *argument)
{
    const struct waiting *waiting = argument;
    if (waiting->limit == NULL)
        return REAL(pthread_cond_wait)(waiting->condition, waiting->mutex);
    if (waiting->clock == OWN_CLOCK)
        return REAL(pthread_cond_timedwait)(waiting->condition, waiting->mutex, waiting->limit);
    return REAL(pthread_cond_clockwait)(waiting->condition, waiting->mutex, waiting->clock,
                                        waiting->limit);
}

/* A thread that is cancelled has the mutex again too. */
static void after_waiting(void *argument)
{
    const struct waiting *waiting = argument;
    clocks_acquire_in(ORDER_OF_ACCESSES, (uintptr_t)waiting->condition);
    if (!waiting->is_refused)
        mutex_note_relock(waiting->mutex, waiting->call.stack);
}

static int wait_on(struct waiting waiting)
{
    struct sync_call call = waiting.call;
    check_usable(call.name, waiting.condition);
    check_ready(call.name, waiting.mutex, sizeof *waiting.mutex);
    const struct lock_facts *entry =
        registry_caller() != NULL ? held_find(&own_thread->held, waiting.mutex) : NULL;
    /* A report should show where the program took the mutex. */
    if (entry != NULL)
        waiting.call.stack = entry->stack;
    mutex_note_unlock(call.name, waiting.mutex, MISUSE_WAIT_UNLOCKED);
    struct _pthread_cleanup_buffer cleanup;
    _pthread_cleanup_push(&cleanup, after_waiting, &waiting);
    struct wait endless = {ACTIVITY_AWAITS_CONDITION, call.stack, waiting.condition,
                           .signals = *signals_of(waiting.condition)};
    int error =
        waiting.limit != NULL ? call_libc(&waiting) : waits_block(endless, call_libc, &waiting);
    waiting.is_refused = error == EPERM || error == ENOTRECOVERABLE;
    _pthread_cleanup_pop(&cleanup, true);
    return error;
}

/* libc would wait for them to leave. One that has been signalled or cancelled soon does. */
static pthread_cond_t *before_destroying(const char *call, pthread_cond_t *condition)
{
    if (registry_caller() == NULL || census.waiting == 0)
        return condition;
    struct thread_state waiter = {0};
    thread_enter();
    lock_acquire(&registry_lock);
    for (struct known_thread *thread = newest_thread; thread != NULL; thread = thread->older)
        if (thread->in_use && thread->wait.activity == ACTIVITY_AWAITS_CONDITION &&
            thread->wait.object == condition && thread->wait.signals == *signals_of(condition) &&
            !thread->is_cancelled)
            waiter = registry_state(thread, thread->wait.activity, thread->wait.stack, condition);
    lock_release(&registry_lock);
    thread_leave(false);
    if (waiter.activity != ACTIVITY_NONE)
        misuse_report(call, MISUSE_DESTROY_AWAITED, condition, &waiter);
    return condition;
}

REPLACE(int, pthread_cond_destroy, pthread_cond_t *condition)
{
    return REAL(pthread_cond_destroy)(before_destroying("pthread_cond_destroy", condition));
}

REPLACE(void, cnd_destroy, pthread_cond_t *condition)
{
    REAL(cnd_destroy)(before_destroying("cnd_destroy", condition));
}
