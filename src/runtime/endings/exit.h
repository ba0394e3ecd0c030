/* The last checks, however the process ends. */
#pragma once

#include "arch/arch.h"

void exit_start(void);

/* Whether `caller` is, or was called by, one of exit's handlers. */
bool exit_is_running(const struct caller *caller);

/* Looks for leaks of memory and of descriptors, from the handler of a signal that ends the process.
 */
void exit_check_leftovers(const ucontext_t *interrupted);
