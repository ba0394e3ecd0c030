/* Makes the waits that have no time limit, so that some thread always looks for a deadlock.
 *
 * A wait for a lock or a thread is cut into timed tries, with a look after each. Other waits would
 * lose a wake-up that way. If one of them leaves no thread running or trying, a timer interrupts it
 * with a signal that the program cannot notice. No thread is added to the process. */
#pragma once

#include "runtime/threads/registry.h"

/* Unlike pthread_cleanup_push, these need no setjmp, and a longjmp runs the handler too. */
void _pthread_cleanup_push(struct _pthread_cleanup_buffer *buffer, void (*handler)(void *),
                           void *argument);
void _pthread_cleanup_pop(struct _pthread_cleanup_buffer *buffer, int runs);

/* Gives ETIMEDOUT at `limit`, which is of the monotonic clock. */
typedef int timed_try(void *argument, const struct timespec *limit);

/* These give the call's result, and survive its cancellation or a longjmp out of it. */
int waits_poll(struct wait wait, timed_try *try, void *argument);
int waits_block(struct wait wait, int (*call)(void *argument), void *argument);

/* After registry_end. If all other threads wait and none of them looks, this one stays to do so. */
void waits_watch_the_rest(void);
