/* The facts of a data race, a deadlock, a circle of lock orders and a misused lock. Each is a list
 * of threads, with what each did or waits for, and the locks that it held. */
#pragma once

#include "protocol/stack_id.h"

#include <stdbool.h>
#include <stddef.h>

struct lock_facts {
    uintptr_t address;
    uint32_t serial; /* tells apart the locks that have had one address; 0: unknown */
    stack_id stack;  /* where it was taken */
    bool shared;     /* a read lock */
    bool copied;     /* its bytes came from a lock at another address */
};

struct thread_origin {
    int id;          /* the kernel's; 0 if the rest has been forgotten */
    uint32_t number; /* in the order of creation: the main thread has 0 */
    uint32_t creator;
    stack_id stack; /* that created it */
    uintptr_t function, argument;
};

enum activity {
    ACTIVITY_NONE,
    ACTIVITY_LOCKS, /* a mutex */
    ACTIVITY_LOCKS_TO_READ,
    ACTIVITY_LOCKS_TO_WRITE,
    ACTIVITY_JOINS,
    ACTIVITY_DETACHES,
    ACTIVITY_AWAITS_CONDITION,
    ACTIVITY_AWAITS_SEMAPHORE,
    ACTIVITY_AWAITS_BARRIER,
    ACTIVITY_HAS_ENDED,
    ACTIVITY_READS,
    ACTIVITY_WRITES,
    ACTIVITY_FREES,
};

enum { LOCKS_TOLD = 4 };

struct thread_state {
    struct thread_origin origin;
    enum activity activity;
    stack_id stack;   /* of the activity */
    uintptr_t object; /* the lock or the like that it is about; for a join, the thread's number */
    bool locks_unknown;
    size_t held_count;
    struct lock_facts held[LOCKS_TOLD]; /* the last that it took, in that order */
};

enum threads_cause {
    THREADS_UNORDERED,    /* a race, or a circle of orders */
    RACE_ON_HIDDEN_STATE, /* that `call` keeps inside libc */

    /* The first `culprits` threads are those that the cause speaks of. */
    DEADLOCK_CIRCLE,       /* each waits for the next, and the last for the first */
    DEADLOCK_HOLDER_ENDED, /* the first waits for a lock that the second took with it */
    DEADLOCK_ALL_WAIT,

    /* A second thread, if there is one, holds the lock, waits, or did the earlier call. */
    MISUSE_UNLOCK,
    MISUSE_WAIT_UNLOCKED,
    MISUSE_DESTROY_LOCKED,
    MISUSE_DESTROY_AWAITED,
    MISUSE_FREE_LOCKED,
    MISUSE_DESTROYED,
    MISUSE_JOINED,
    MISUSE_DETACHED,
};

struct threads_facts {
    enum threads_cause cause;
    const struct thread_state *each; /* the finding's own stack is that of the first */
    size_t count;
    size_t culprits; /* of a deadlock; there may be more than `count` */
};

/* For a finding of any other kind. It is all zero unless the two threads differ. */
struct owner_facts {
    struct thread_origin user;  /* the one at fault */
    struct thread_origin owner; /* that freed the block, or declared the local */
};
