/* The last checks, however the process ends. */
#pragma once

#include "arch/arch.h"

void exit_start(void);

/* Whether `caller` is, or was called by, one of exit's handlers. */
bool exit_is_running(const struct caller *caller);
