/* The locks that a thread holds. It adds one after taking it, and removes it before giving it back.
 * Other threads may look at any time: they then see no lock that was given back before. */
#pragma once

#include "base/compiler.h"
#include "protocol/thread_facts.h"

#include <stdatomic.h>

enum { MOST_HELD = 16 };

struct held {
    _Atomic uint32_t count;
    uint32_t unlisted;                  /* how many more there was no room for */
    struct lock_facts locks[MOST_HELD]; /* oldest first; a recursive one comes once for each time */
};

INLINE uint32_t held_count(const struct held *held)
{
    return atomic_load_explicit(&held->count, memory_order_acquire);
}

INLINE void held_add(struct held *held, struct lock_facts lock)
{
    uint32_t count = held_count(held);
    if (UNLIKELY(count == MOST_HELD)) {
        held->unlisted++;
        return;
    }
    held->locks[count] = lock;
    atomic_store_explicit(&held->count, count + 1, memory_order_release);
}

/* The last that was taken of those that start in `bytes`, or NULL. */
INLINE struct lock_facts *held_within(struct held *held, struct range bytes)
{
    for (uint32_t i = held_count(held); i-- > 0;)
        if (range_holds(bytes, held->locks[i].address))
            return &held->locks[i];
    return NULL;
}

INLINE struct lock_facts *held_find(struct held *held, const volatile void *lock)
{
    return held_within(held, (struct range){(uintptr_t)lock, (uintptr_t)lock + 1});
}

INLINE void held_remove(struct held *held, struct lock_facts *lock)
{
    uint32_t count = held_count(held) - 1;
    for (; lock < &held->locks[count]; lock++)
        lock[0] = lock[1];
    atomic_store_explicit(&held->count, count, memory_order_release);
}

/* Any thread may strike a lock off. Its entry stays, with no address, until held_tidy. */
INLINE void held_strike(struct lock_facts *lock)
{
    lock->address = 0;
}

INLINE void held_tidy(struct held *held)
{
    for (struct lock_facts *lock; (lock = held_find(held, NULL)) != NULL;)
        held_remove(held, lock);
}
