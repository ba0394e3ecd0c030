/* Finds the threads that can never go on, reports them and ends the process. */
#pragma once

#include "runtime/threads/registry.h"

/* Set once a thread has unlocked another's lock. A holder's wait then proves nothing. */
extern HIDDEN atomic_bool deadlock_locks_change_hands;

/* `poller` is the calling thread if a timed try of its has just failed, or else NULL. False if
 * there is no need to look again until some thread begins a wait or ends. Keeps errno, and may run
 * in a signal handler that did not interrupt heapguard. */
bool deadlock_look(struct known_thread *poller);
