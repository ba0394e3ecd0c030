/* The `timeout` option. Nothing happens before the time is up: there is no thread and no
 * descriptor, only a timer whose signal the program cannot reach. */
#pragma once

#include "runtime/endings/timers.h"

#define TIME_FOR_LAST_CHECKS (30 * SECOND)

void timeout_start(void);

/* In the child, which ends when its parent does. */
void timeout_after_fork(void);

/* Lets the process live for that long from now, if it would not anyway. A later call takes the
 * place of this one. For our own last checks, whose time is not the program's. */
void timeout_allow(int64_t time);

/* After pthread_cancel, whose first call takes back the signal that the timer sends. */
void timeout_after_cancel(void);
