#include "runtime/threads/waits.h"

#include "runtime/leaks/reserved.h"
#include "runtime/threads/deadlock.h"

#include <errno.h>

#define LOOK_INTERVAL (100 * MILLISECOND)
/* Added for each thread that polls, so that all of them together wake at a bounded rate. */
#define INTERVAL_PER_POLLER MILLISECOND

static THREAD_LOCAL volatile bool timer_is_set;

/* Hold registry_lock. */
static bool nobody_would_look(void)
{
    return census.waiting == census.alive && census.waiting > 0 && census.polling == 0;
}

static void on_timer(int signal, siginfo_t *info, void *context)
{
    (void)signal, (void)info, (void)context;
    int saved_errno = errno;
    if (timer_is_set && !this_thread.busy && deadlock_look(NULL))
        timers_set(&own_thread->timer, timers_now() + LOOK_INTERVAL, 0);
    errno = saved_errno;
}

static void set_timer(void)
{
    struct timer *timer = &own_thread->timer;
    timer->signal = SIGNAL_OF_SETUID;
    timer->thread = own_thread->origin.id;
    reserved_borrow(timer->signal, SI_TIMER, on_timer);
    timer_is_set = true;
    timers_set(timer, timers_now() + LOOK_INTERVAL, 0);
}

static void begin(struct wait wait)
{
    int saved_errno = errno;
    thread_enter();
    lock_acquire(&registry_lock);
    own_thread->wait = wait;
    census.waiting++;
    census.polling += wait.polls;
    census.changes++;
    bool is_last = nobody_would_look();
    lock_release(&registry_lock);
    if (is_last)
        set_timer();
    thread_leave(false);
    errno = saved_errno;
}

static void end(void *unused)
{
    (void)unused;
    struct known_thread *self = own_thread;
    if (self == NULL || self->wait.activity == ACTIVITY_NONE)
        return;
    int saved_errno = errno;
    bool was_busy = thread_enter();
    /* Before the lock, as a thread that naps there looks asleep. */
    census.changes++;
    if (timer_is_set)
        timers_set(&self->timer, 0, 0);
    timer_is_set = false;
    lock_acquire(&registry_lock);
    census.waiting--;
    census.polling -= self->wait.polls;
    self->wait.activity = ACTIVITY_NONE;
    lock_release(&registry_lock);
    thread_leave(was_busy);
    errno = saved_errno;
}

/* A signal handler may wait in the middle of another wait. */
static bool may_begin(void)
{
    return registry_caller() != NULL && own_thread->wait.activity == ACTIVITY_NONE;
}

int waits_block(struct wait wait, int (*call)(void *argument), void *argument)
{
    if (!may_begin())
        return call(argument);
    struct _pthread_cleanup_buffer cleanup;
    _pthread_cleanup_push(&cleanup, end, NULL);
    begin(wait);
    int result = call(argument);
    _pthread_cleanup_pop(&cleanup, true);
    return result;
}

static int try_a_while(timed_try *try, void *argument)
{
    int64_t limit = timers_now() + LOOK_INTERVAL + (int64_t)census.polling * INTERVAL_PER_POLLER;
    return try(argument, &(struct timespec){limit / SECOND, limit % SECOND});
}

/* Most waits end within the first try, and touch nothing that threads share. */
int waits_poll(struct wait wait, timed_try *try, void *argument)
{
    int result = try_a_while(try, argument);
    while (result == ETIMEDOUT && !may_begin())
        result = try_a_while(try, argument);
    if (result != ETIMEDOUT)
        return result;
    struct _pthread_cleanup_buffer cleanup;
    _pthread_cleanup_push(&cleanup, end, NULL);
    wait.polls = true;
    begin(wait);
    while ((result = try_a_while(try, argument)) == ETIMEDOUT)
        deadlock_look(own_thread);
    _pthread_cleanup_pop(&cleanup, true);
    return result;
}

void waits_watch_the_rest(void)
{
    bool was_busy = thread_enter();
    lock_acquire(&registry_lock);
    bool is_last = nobody_would_look();
    uint64_t changes = census.changes;
    lock_release(&registry_lock);
    thread_leave(was_busy);
    for (int64_t due = timers_now() + LOOK_INTERVAL; is_last && census.changes == changes;) {
        timers_nap();
        if (timers_now() >= due) {
            is_last = deadlock_look(NULL);
            due = timers_now() + LOOK_INTERVAL;
        }
    }
}
