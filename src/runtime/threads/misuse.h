/* Reports a lock, a condition variable or a thread that is used against its rules. A misuse that
 * has none of the user's code on its stack is let pass. All of these need own_thread, and keep
 * errno. `call` is the function that the program called. */
#pragma once

#include "runtime/threads/registry.h"

/* The thread that has a lock in these bytes on its list, and that entry; or NULLs. */
struct lock_holder {
    struct known_thread *thread;
    struct lock_facts *lock;
};
struct lock_holder misuse_find_holder(struct range bytes);

/* The lock is not the caller's to give back, or is still held. It is struck off its holder's list.
 */
void misuse_of_lock(const char *call, enum threads_cause cause, const volatile void *lock,
                    struct lock_holder holder);

/* `other` has the second thread's part, or is NULL. */
void misuse_report(const char *call, enum threads_cause cause, const volatile void *object,
                   const struct thread_state *other);

/* Before a block is freed. It needs no own_thread. */
void misuse_check_free(const char *call, const void *pointer);
