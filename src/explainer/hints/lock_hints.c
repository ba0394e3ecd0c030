/* For a deadlock, a circle of lock orders and a misused lock. The runtime has said the cause. */
#include "base/translate.h"
#include "explainer/hints/thread_hints.h"

static size_t count_doing(const struct threads_facts *threads, enum activity activity)
{
    size_t count = 0;
    for (size_t i = 0; i < min_size(threads->count, threads->culprits); i++)
        count += threads->each[i].activity == activity;
    return count;
}

bool hint_one_lock_order(FILE *out, const struct diagnosis *diagnosis)
{
    const struct threads_facts *threads = &diagnosis->finding->threads;
    return (threads->cause == DEADLOCK_CIRCLE || diagnosis->finding->kind == KIND_LOCK_ORDER) &&
           threads->culprits > 1 && count_doing(threads, ACTIVITY_JOINS) == 0 &&
           hint_says(out,
                     _("each thread holds one lock while it asks for the next one's. Choose one "
                       "order for these locks, such as the lower number first, and take them in "
                       "that order in every thread."));
}

bool hint_locked_twice(FILE *out, const struct diagnosis *diagnosis)
{
    const struct threads_facts *threads = &diagnosis->finding->threads;
    return threads->cause == DEADLOCK_CIRCLE && threads->culprits == 1 &&
           hint_says(out,
                     _("a thread cannot take a lock that it already holds. Look for a path that "
                       "leaves without unlocking it, or for a function that locks it and is called "
                       "while it is held."));
}

bool hint_missing_unlock(FILE *out, const struct diagnosis *diagnosis)
{
    return diagnosis->finding->threads.cause == DEADLOCK_HOLDER_ENDED &&
           hint_says(out, _("a lock stays taken when its thread ends. Unlock it on every way out, "
                            "including each early return and break."));
}

bool hint_join_under_lock(FILE *out, const struct diagnosis *diagnosis)
{
    const struct threads_facts *threads = &diagnosis->finding->threads;
    size_t joins = count_doing(threads, ACTIVITY_JOINS);
    return threads->cause == DEADLOCK_CIRCLE && joins > 0 && joins < threads->culprits &&
           hint_says(out, _("the thread cannot end without the lock. Unlock it before the join."));
}

bool hint_never_woken(FILE *out, const struct diagnosis *diagnosis)
{
    const struct threads_facts *threads = &diagnosis->finding->threads;
    if (threads->cause != DEADLOCK_ALL_WAIT)
        return false;
    size_t waits =
        min_size(threads->count, threads->culprits) - count_doing(threads, ACTIVITY_JOINS);
    /* With waits of several sorts, any of them may be the mistake. */
    if (waits == 0 || count_doing(threads, threads->each[0].activity) != waits)
        return false;
    switch (threads->each[0].activity) {
    case ACTIVITY_AWAITS_CONDITION:
        return hint_says(out,
                         _("a signal wakes at most one thread, and is lost if none is waiting. "
                           "Wait in a loop that tests the condition, and signal or broadcast after "
                           "each change that may make it true."));
    case ACTIVITY_AWAITS_SEMAPHORE:
        return hint_says(out,
                         _("each sem_wait needs a sem_post, or a unit of the semaphore's first "
                           "value. Check that value, and that every path posts."));
    case ACTIVITY_AWAITS_BARRIER:
        return hint_says(out,
                         _("a barrier opens only for as many threads as pthread_barrier_init was "
                           "told. Check that count, and that every thread comes in every round."));
    default:
        return false;
    }
}

bool hint_rule_of_locks(FILE *out, const struct diagnosis *diagnosis)
{
    const struct threads_facts *threads = &diagnosis->finding->threads;
    switch (threads->cause) {
    case MISUSE_UNLOCK:
        return hint_says(out,
                         threads->count > 1
                             ? _("only the thread that took a lock may give it back. To let one "
                                 "thread release another, use a semaphore.")
                             : _("each unlock needs one lock before it. Look for a path that "
                                 "unlocks twice, or that skips the lock."));
    case MISUSE_WAIT_UNLOCKED:
        return hint_says(out,
                         _("lock the mutex first, and test the condition while you hold it. The "
                           "wait gives the mutex back, and takes it again before it returns."));
    case MISUSE_JOINED:
        return hint_says(out,
                         _("each thread is joined once. If several threads were created into one "
                           "variable, keep them in an array instead."));
    case MISUSE_DETACHED:
        return hint_says(out,
                         _("a thread is either joined or detached, once. Choose one of the two."));
    default:
        return hint_says(out,
                         _("destroy or free it last: when it has been unlocked, and every thread "
                           "that uses it has been joined."));
    }
}
