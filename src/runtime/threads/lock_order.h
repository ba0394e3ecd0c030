/* Finds nestings of locks that would deadlock if their threads came to them at the same time.
 *
 * Each thread in the circle waits for a lock that the next one holds. No two may hold a lock in
 * common, and no two may be kept apart by a creation, a join, a semaphore, a signal or the like. */
#pragma once

#include "runtime/threads/registry.h"

/* The calling thread holds some locks, and has taken one more by a call that would wait for ever.
 */
void lock_order_note(struct lock_facts taken);

void lock_order_after_fork(void);
