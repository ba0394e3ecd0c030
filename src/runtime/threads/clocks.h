/* Vector clocks, which say whether one thread's step happened before another's.
 *
 * They may claim an order that is not there, which loses a finding, and never miss one that is. So
 * threads may share a slot and objects a clock: memory is fixed, and nothing has to be cleared.
 * Release before the real operation, and acquire after it. Nothing here locks or changes errno. */
#pragma once

#include "base/compiler.h"

#include <stdatomic.h>

enum { CLOCK_SLOTS = 64 };

/* Locks order accesses. They do not order nestings of locks, as they may be won in any order. */
enum order { ORDER_OF_ACCESSES, ORDER_OF_NESTINGS, ORDERS };

/* A key is the address of an object, or one of these. */
enum {
    KEY_KERNEL,    /* all descriptors, files and signals */
    KEY_SIGNALLED, /* all condition variables */
    SPECIAL_KEYS,
};

struct clock {
    _Atomic uint32_t times[CLOCK_SLOTS];
};

/* A thread's. */
struct clocks {
    uint32_t slot;
    atomic_bool is_unpublished[ORDERS]; /* no other thread can know its present time */
    struct clock of[ORDERS];
    struct clock fenced;  /* as of its last release fence */
    struct clock pending; /* what its next acquire fence brings */
};

/* NULL in a thread that is not followed. */
extern HIDDEN THREAD_LOCAL struct clocks *own_clocks;

/* Turns false for good once threads may synchronise unseen. */
extern HIDDEN atomic_bool clocks_order_accesses;

/* In its creator, for a new thread whose clocks are all zero. */
void clocks_inherit(struct clocks *child, uint32_t number);

/* From now on, all that `from` has done comes before what `to` does. Either may be NULL. */
void clocks_pass(struct clocks *from, struct clocks *to);

void clocks_release(uintptr_t key);
void clocks_acquire(uintptr_t key);

/* The same for one order alone. */
void clocks_release_in(enum order order, uintptr_t key);
void clocks_acquire_in(enum order order, uintptr_t key);

/* For a relaxed atomic operation, which orders accesses only together with a fence. */
void clocks_release_relaxed(uintptr_t key);
void clocks_acquire_relaxed(uintptr_t key);
void clocks_fence(void);

/* The time of the calling thread's next step, in its own slot. Never 0. */
uint32_t clocks_now(enum order order);

INLINE uint32_t clock_time(const struct clock *clock, uint32_t slot)
{
    return atomic_load_explicit(&clock->times[slot], memory_order_relaxed);
}

INLINE uint32_t clocks_slot_of(uint32_t thread_number)
{
    return thread_number == 0 ? 0 : 1 + (thread_number - 1) % (CLOCK_SLOTS - 1);
}
