/* The last checks, however the process ends. */
#pragma once

#include "arch/arch.h"

/* Whether `caller` is, or was called by, one of exit's handlers. */
bool exit_is_running(const struct caller *caller);

/* For an end at which nothing has had its turn to free, so leaks are not looked for. `crash` may be
 * NULL. False if the heap cannot be checked from here. */
bool exit_check_for_damage(const ucontext_t *crash);
