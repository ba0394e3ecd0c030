/* What the wrappers of every sort of lock and wait have in common. */
#pragma once

#include "runtime/sync/ready.h"
#include "runtime/threads/lock_order.h"
#include "runtime/trace/unwind_cache.h"

#include <errno.h>
#include <threads.h>

/* One call by the program. */
struct sync_call {
    const char *name;
    stack_id stack; /* STACK_NONE if the thread is not followed */
};

INLINE struct sync_call sync_call_from(const char *name, struct caller caller)
{
    if (registry_caller() == NULL)
        return (struct sync_call){name, STACK_NONE};
    thread_enter();
    stack_id stack = unwind_cache_capture(caller);
    thread_leave(false);
    return (struct sync_call){name, stack};
}

/* Use it in the very function that the program calls. */
#define THIS_CALL(name) sync_call_from(#name, CALLER())

/* A mutex or a read-write lock has a word that libc clears with it and never reads. We keep a tag
 * there: a serial number, and where the lock was when it got that. So a new lock at an old address
 * is known with no call of ours, as is a copy. */
typedef uint64_t lock_tag __attribute__((may_alias));
enum { TAG_SERIAL_SHIFT = 33, TAG_COPIED_SHIFT = 32 };

COLD uint64_t locking_renew_tag(const void *lock, lock_tag *tag);

INLINE uint32_t tagged_place(const void *lock)
{
    return (uint32_t)((uintptr_t)lock / sizeof(uint64_t));
}

/* `tag` is NULL for a lock that has none. */
INLINE struct lock_facts lock_facts_of(const void *lock, lock_tag *tag, stack_id stack)
{
    uint64_t word = tag != NULL ? __atomic_load_n(tag, __ATOMIC_RELAXED) : 0;
    if (tag != NULL && UNLIKELY((uint32_t)word != tagged_place(lock)))
        word = locking_renew_tag(lock, tag);
    return (struct lock_facts){(uintptr_t)lock, (uint32_t)(word >> TAG_SERIAL_SHIFT), stack,
                               .copied = word >> TAG_COPIED_SHIFT & 1};
}

/* Only if registry_caller. `waits` says that the call would have waited for ever. */
INLINE void locking_note_taken(struct lock_facts lock, bool waits)
{
    if (waits && held_count(&own_thread->held) > 0)
        lock_order_note(lock);
    held_add(&own_thread->held, lock);
}

/* Takes it off the caller's list. False if it is not there, and the list is whole. */
INLINE bool locking_note_given_back(const volatile void *lock)
{
    struct held *held = &own_thread->held;
    struct lock_facts *entry = held_find(held, lock);
    if (LIKELY(entry != NULL))
        held_remove(held, entry);
    else if (held->unlisted > 0)
        held->unlisted--;
    else
        return false;
    return true;
}

/* A lock has been made anew, and is no longer the caller's. */
void locking_note_initialised(const void *lock, lock_tag *tag);

/* What a function of <threads.h> gives for the error of its POSIX twin. */
int c11_result(int error);
