/* A deadlock, a circle of lock orders, and a misused lock or thread. */
#include "base/translate.h"
#include "explainer/kinds/describers.h"
#include "explainer/wording/blocks.h"
#include "explainer/wording/style.h"
#include "explainer/wording/threads.h"
#include "explainer/wording/words.h"

#include <inttypes.h>

/* This keeps a report within 40 lines. */
enum { THREADS_SHOWN = 6 };

/* A sentence about a thread, an object and a place, in that order. */
static const char *sentence_of_wait(enum activity activity)
{
    switch (activity) {
    case ACTIVITY_LOCKS_TO_READ:
        return _("thread %s waits to read under %s at %s");
    case ACTIVITY_JOINS:
        return _("thread %s waits for thread %s to end at %s");
    case ACTIVITY_AWAITS_CONDITION:
        return _("thread %s waits for a signal on the condition variable %s at %s");
    case ACTIVITY_AWAITS_SEMAPHORE:
        return _("thread %s waits for a post on the semaphore %s at %s");
    case ACTIVITY_AWAITS_BARRIER:
        return _("thread %s waits for more threads to reach the barrier %s at %s");
    default:
        return _("thread %s waits for %s at %s");
    }
}

static const char *object_of(const struct thread_state *state)
{
    switch (state->activity) {
    case ACTIVITY_JOINS:
    case ACTIVITY_DETACHES:
        return string_format("%" PRIuPTR, state->object);
    case ACTIVITY_AWAITS_CONDITION:
    case ACTIVITY_AWAITS_SEMAPHORE:
    case ACTIVITY_AWAITS_BARRIER:
        return threads_object_name(state->object);
    default:
        return threads_lock_name(state->object);
    }
}

static void add_thread(FILE *out, const struct diagnosis *diagnosis, size_t index,
                       const char *sentence)
{
    const struct thread_state *state = &diagnosis->finding->threads.each[index];
    const struct stack *stack = threads_stack_at(diagnosis, index);
    if (stack != NULL)
        blocks_add_event(out, diagnosis, stack, sentence, threads_name_at(diagnosis, index),
                         object_of(state), style_site(stack));
    else if (state->activity == ACTIVITY_HAS_ENDED)
        fprintf(out, _("\nthread %s has ended\n"), threads_name_at(diagnosis, index));
    threads_add_locks(out, state);
}

static void add_the_rest(FILE *out, size_t total)
{
    if (total > THREADS_SHOWN)
        fprintf(out,
                ngettext("\n%zu more thread is part of this.\n",
                         "\n%zu more threads are part of this.\n", total - THREADS_SHOWN),
                total - THREADS_SHOWN);
}

static void add_deadlock_headline(FILE *out, const struct diagnosis *diagnosis)
{
    const struct threads_facts *threads = &diagnosis->finding->threads;
    const char *first = threads_name_at(diagnosis, 0);
    if (threads->cause == DEADLOCK_HOLDER_ENDED)
        fprintf(out, _("thread %s waits for a lock that thread %s never gave back"), first,
                threads_name_at(diagnosis, 1));
    else if (threads->cause == DEADLOCK_CIRCLE && threads->culprits == 1)
        fprintf(out, _("thread %s waits for a lock that it holds itself"), first);
    else if (threads->cause == DEADLOCK_CIRCLE)
        fprintf(out,
                ngettext("%zu thread waits for itself", "%zu threads wait for each other",
                         threads->culprits),
                threads->culprits);
    else if (threads->culprits == 1)
        fputs(_("the only thread waits, and no other is there to wake it"), out);
    else
        fprintf(out,
                ngettext("%zu thread waits, and none is left to wake it",
                         "all %zu threads wait, and none is left to wake them", threads->culprits),
                threads->culprits);
}

void describe_deadlock(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    const struct threads_facts *threads = &diagnosis->finding->threads;
    add_deadlock_headline(headline, diagnosis);
    for (size_t i = 0; i < min_size(threads->count, THREADS_SHOWN); i++)
        add_thread(details, diagnosis, i, sentence_of_wait(threads->each[i].activity));
    add_the_rest(details, max_size(threads->count, threads->culprits));
}

void describe_lock_order(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    size_t count = diagnosis->finding->threads.count;
    if (count == 2)
        fputs(_("two threads take the same two locks in opposite orders, and could deadlock"),
              headline);
    else
        fprintf(headline,
                ngettext("%zu thread takes its locks in a circle, and could deadlock",
                         "%zu threads take their locks in a circle, and could deadlock", count),
                count);
    for (size_t i = 0; i < min_size(count, THREADS_SHOWN); i++)
        add_thread(details, diagnosis, i, _("thread %s took %s at %s"));
    add_the_rest(details, count);
}

/* A sentence about the call, and maybe its object. */
static const char *sentence_of_misuse(const struct threads_facts *threads)
{
    switch (threads->cause) {
    case MISUSE_UNLOCK:
        return threads->count > 1 ? _("%s was given %s, which another thread holds")
                                  : _("%s was given %s, which no thread holds");
    case MISUSE_WAIT_UNLOCKED:
        return _("%s was called without holding %s");
    case MISUSE_DESTROY_LOCKED:
        return _("%s was given %s, which is still held");
    case MISUSE_DESTROY_AWAITED:
        return _("%s was given the condition variable %s, on which a thread still waits");
    case MISUSE_FREE_LOCKED:
        return _("%s was given a block that contains %s, which is still held");
    case MISUSE_DESTROYED:
        return _("%s was given %s, which has been destroyed");
    case MISUSE_JOINED:
        return _("%s was given a thread that has been joined already");
    default:
        return _("%s was given a thread that has been detached");
    }
}

void describe_lock_misuse(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    const struct threads_facts *threads = &diagnosis->finding->threads;
    uintptr_t object = threads->each[0].object;
    fprintf(headline, sentence_of_misuse(threads), name_shown(diagnosis->finding->call),
            object == 0                                ? ""
            : threads->cause == MISUSE_DESTROY_AWAITED ? threads_object_name(object)
                                                       : threads_lock_name(object));
    fprintf(details, _("\nThis is thread %s.\n"), threads_name_at(diagnosis, 0));
    enum activity other = threads->count > 1 ? threads->each[1].activity : ACTIVITY_NONE;
    if (other == ACTIVITY_LOCKS)
        add_thread(details, diagnosis, 1, _("thread %s took %s at %s"));
    else if (other == ACTIVITY_JOINS)
        add_thread(details, diagnosis, 1, _("thread %s joined thread %s at %s"));
    else if (other == ACTIVITY_DETACHES)
        add_thread(details, diagnosis, 1, _("thread %s detached thread %s at %s"));
    else if (other != ACTIVITY_NONE)
        add_thread(details, diagnosis, 1, sentence_of_wait(other));
    if (diagnosis->alloc != NULL)
        blocks_add_event(details, diagnosis, diagnosis->alloc, _("the block was allocated at %s"),
                         style_site(diagnosis->alloc));
}
