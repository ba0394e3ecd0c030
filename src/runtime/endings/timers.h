/* Timers that send a signal, with no thread and no descriptor. A fork or an exec drops them. Safe
 * in a signal handler. */
#pragma once

#include "base/compiler.h"

#include <sys/types.h>

#define MILLISECOND INT64_C(1000000)
#define SECOND (1000 * MILLISECOND)

/* Set `signal` and maybe `thread`, and leave the rest 0. */
struct timer {
    int signal;
    pid_t thread;  /* that gets the signal; 0: any */
    pid_t process; /* that made it */
    int id;
};

/* Of the monotonic clock, in nanoseconds like all times here. */
int64_t timers_now(void);

/* To go off at `when`, and then after each `interval` unless that is 0. A `when` of 0 stops it.
 * False if it cannot be. */
bool timers_set(struct timer *timer, int64_t when, int64_t interval);
void timers_delete(struct timer *timer);

/* No cancellation point. */
void timers_nap(void);
