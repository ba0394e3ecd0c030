#include "runtime/threads/misuse.h"

#include "base/options.h"
#include "runtime/heap/lookup.h"
#include "runtime/heap/room.h"
#include "runtime/report/report.h"
#include "runtime/trace/modules.h"

/* With more, a free looks only at its own thread's locks. */
enum { MOST_THREADS_SEARCHED = 64 };

void misuse_report(const char *call, enum threads_cause cause, const volatile void *object,
                   const struct thread_state *other)
{
    bool was_busy = thread_enter();
    struct caller caller = CALLER();
    stack_id stack = trace_capture(&caller);
    struct thread_state states[2] = {registry_state(own_thread, ACTIVITY_NONE, 0, object),
                                     other != NULL ? *other
                                                   : (struct thread_state){.stack = STACK_NONE}};
    struct finding finding = {KIND_LOCK_MISUSE, .warning = options.threads == THREADS_WARN,
                              .call = call,
                              .threads = {cause, states, .count = other != NULL ? 2 : 1}};
    if (cause == MISUSE_FREE_LOCKED)
        lookup_block((uintptr_t)object, &finding.block);
    if (module_first_user_frame(stack) != 0 || options.frames < FRAMES_DEFAULT)
        report_finding(&finding);
    thread_leave(was_busy);
}

static struct lock_holder find_holder(struct range bytes, size_t most_threads)
{
    struct lock_holder holder = {own_thread, held_within(&own_thread->held, bytes)};
    for (struct known_thread *thread = newest_thread;
         holder.lock == NULL && thread != NULL && most_threads-- > 0; thread = thread->older)
        holder =
            (struct lock_holder){thread, thread->in_use ? held_within(&thread->held, bytes) : NULL};
    return holder.lock != NULL ? holder : (struct lock_holder){0};
}

struct lock_holder misuse_find_holder(struct range bytes)
{
    return find_holder(bytes, SIZE_MAX);
}

void misuse_of_lock(const char *call, enum threads_cause cause, const volatile void *lock,
                    struct lock_holder holder)
{
    if (holder.lock == NULL) {
        misuse_report(call, cause, lock, NULL);
        return;
    }
    struct thread_state other = {holder.thread->origin, ACTIVITY_LOCKS, holder.lock->stack,
                                 .object = (uintptr_t)lock};
    held_strike(holder.lock);
    held_tidy(&own_thread->held);
    misuse_report(call, cause, lock, &other);
}

void misuse_check_free(const char *call, const void *pointer)
{
    if (own_thread == NULL || (__libc_single_threaded && held_count(&own_thread->held) == 0))
        return;
    size_t size = heap_room((uintptr_t)pointer);
    if (size == ROOM_UNLIMITED || size < sizeof(pthread_mutex_t))
        return;
    struct lock_holder holder = find_holder(
        (struct range){(uintptr_t)pointer, (uintptr_t)pointer + size}, MOST_THREADS_SEARCHED);
    /* Its holder may have moved the entry meanwhile. */
    uintptr_t lock = holder.lock != NULL ? holder.lock->address : 0;
    if (lock - (uintptr_t)pointer < size)
        misuse_of_lock(call, MISUSE_FREE_LOCKED, (const void *)lock, holder);
}
