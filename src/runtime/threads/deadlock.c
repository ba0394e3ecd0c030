#include "runtime/threads/deadlock.h"

#include "runtime/endings/hang.h"
#include "runtime/threads/standstill.h"

#include <errno.h>

enum {
    THREADS_TOLD = 64,
    /* While other threads run, a circle is given this long for them to join it or break it. */
    LOOKS_BEFORE_VERDICT = 4,
};

atomic_bool deadlock_locks_change_hands;

/* All of this file reads the registry under its lock. */

static bool is_stopped(const struct known_thread *thread)
{
    return thread->in_use && (thread->has_ended || thread->wait.activity != ACTIVITY_NONE);
}

/* A stopped thread's list of locks is at rest, so it truly holds what that says. */
static bool keeps_out(struct known_thread *holder, const struct wait *wait)
{
    const struct lock_facts *lock =
        holder != NULL && is_stopped(holder) ? held_find(&holder->held, wait->object) : NULL;
    return lock != NULL && !(lock->shared && wait->activity == ACTIVITY_LOCKS_TO_READ);
}

/* The stopped thread that has to go on before this one can, or NULL. */
static struct known_thread *blocker_of(const struct known_thread *thread)
{
    const struct wait *wait = &thread->wait;
    struct known_thread *other = NULL;
    switch (wait->activity) {
    case ACTIVITY_JOINS:
        other = wait->object;
        return is_stopped(other) && !other->has_ended ? other : NULL;
    case ACTIVITY_LOCKS:
        other = registry_by_id(((const volatile pthread_mutex_t *)wait->object)->__data.__owner);
        /* After a fork, the mutex has the id that the thread had in the parent. */
        other = other != NULL ? other : (struct known_thread *)thread;
        return keeps_out(other, wait) ? other : NULL;
    case ACTIVITY_LOCKS_TO_READ:
    case ACTIVITY_LOCKS_TO_WRITE:
        other = newest_thread;
        while (other != NULL && !keeps_out(other, wait))
            other = other->older;
        return other;
    default:
        return NULL;
    }
}

/* The length of the circle that it is part of, or 0. */
static size_t circle_length(const struct known_thread *thread)
{
    const struct known_thread *at = blocker_of(thread);
    for (size_t length = 1; at != NULL && length <= census.waiting; length++, at = blocker_of(at))
        if (at == thread)
            return length;
    return 0;
}

static bool is_culprit(const struct known_thread *thread)
{
    const struct known_thread *blocker = thread->in_use ? blocker_of(thread) : NULL;
    return blocker != NULL && (blocker->has_ended || circle_length(thread) > 0);
}

struct listing {
    struct threads_facts facts;
    struct known_thread *threads[THREADS_TOLD];
    struct thread_state states[THREADS_TOLD];
};

static bool is_listed(const struct listing *listing, const struct known_thread *thread)
{
    for (size_t i = 0; i < listing->facts.count; i++)
        if (listing->threads[i] == thread)
            return true;
    return false;
}

static void list(struct listing *listing, struct known_thread *thread)
{
    if (listing->facts.count == THREADS_TOLD || is_listed(listing, thread))
        return;
    const struct wait *wait = &thread->wait;
    struct thread_state *state = &listing->states[listing->facts.count];
    *state = thread->has_ended ? registry_state(thread, ACTIVITY_HAS_ENDED, 0, NULL)
                               : registry_state(thread, wait->activity, wait->stack, wait->object);
    if (state->activity == ACTIVITY_JOINS)
        state->object = ((const struct known_thread *)wait->object)->origin.number;
    listing->threads[listing->facts.count++] = thread;
}

/* A join is seldom the mistake, and the oldest thread comes first so that reports repeat. */
static bool comes_before(const struct known_thread *one, const struct known_thread *other)
{
    if (other == NULL)
        return true;
    bool joins = one->wait.activity == ACTIVITY_JOINS;
    return joins != (other->wait.activity == ACTIVITY_JOINS)
               ? !joins
               : one->origin.number < other->origin.number;
}

static void list_culprits(struct listing *listing, struct known_thread *culprit)
{
    size_t length = circle_length(culprit);
    listing->facts.cause = length > 0 ? DEADLOCK_CIRCLE : DEADLOCK_HOLDER_ENDED;
    listing->facts.culprits = length > 0 ? length : 2;
    struct known_thread *at = culprit;
    for (size_t i = 0; i < length && at != NULL; i++, at = blocker_of(at))
        culprit = comes_before(at, culprit) ? at : culprit;
    for (size_t i = 0; i < listing->facts.culprits && culprit != NULL; i++) {
        list(listing, culprit);
        culprit = blocker_of(culprit);
    }
}

/* Those that wait for a listed thread, or all that wait. */
static void list_others(struct listing *listing, bool all)
{
    while (listing->facts.count < THREADS_TOLD) {
        struct known_thread *next = NULL;
        for (struct known_thread *thread = newest_thread; thread != NULL; thread = thread->older)
            if (is_stopped(thread) && !thread->has_ended && comes_before(thread, next) &&
                !is_listed(listing, thread) && (all || is_listed(listing, blocker_of(thread))))
                next = thread;
        if (next == NULL)
            return;
        list(listing, next);
    }
}

/* Gives back the lock. Without a culprit, all threads wait. */
static void report(struct known_thread *culprit)
{
    static struct listing listing;
    if (listing.facts.each != NULL) {
        lock_release(&registry_lock);
        return;
    }
    listing.facts =
        (struct threads_facts){DEADLOCK_ALL_WAIT, listing.states, .culprits = census.waiting};
    for (struct known_thread *at = newest_thread; at != NULL && culprit == NULL; at = at->older)
        culprit = is_culprit(at) ? at : NULL;
    if (culprit != NULL)
        list_culprits(&listing, culprit);
    list_others(&listing, census.waiting == census.alive);
    lock_release(&registry_lock);
    hang_end_with(&(struct finding){KIND_DEADLOCK, EVIDENCE_DEATH, .threads = listing.facts});
}

static void look_for_circle(struct known_thread *poller)
{
    struct wait *wait = &poller->wait;
    lock_acquire(&registry_lock);
    wait->confirmed = wait->seen;
    wait->seen = census.changes;
    wait->looks = !deadlock_locks_change_hands && is_culprit(poller) ? wait->looks + 1 : 0;
    if (wait->looks >= LOOKS_BEFORE_VERDICT)
        report(poller);
    else
        lock_release(&registry_lock);
}

bool deadlock_look(struct known_thread *poller)
{
    int saved_errno = errno;
    bool was_busy = thread_enter();
    if (poller != NULL)
        look_for_circle(poller);
    enum standstill verdict = standstill_judge();
    if (verdict == STANDSTILL_FOR_EVER) {
        lock_acquire(&registry_lock);
        report(NULL);
    }
    thread_leave(was_busy);
    errno = saved_errno;
    return verdict == STANDSTILL_PERHAPS;
}
