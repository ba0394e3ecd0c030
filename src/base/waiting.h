/* Lets the child of a fork learn whether its parent cares how it ends. A test runner, which may
 * expect an abort, asks for the status; `wait(NULL)` does not. Safe in a signal handler, but for
 * the first. */
#pragma once

#include <stdbool.h>
#include <sys/types.h>

/* Before a fork. */
void waiting_prepare(void);

/* Around a call that waits, with its arguments. */
void waiting_begin(pid_t child, const int *status);
void waiting_end(void);

/* False too if the parent does not come to wait within a moment. */
bool waiting_parent_ignores_status(void);
