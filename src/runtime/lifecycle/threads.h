/* Sets up each thread, and clears up after it. */
#pragma once

#include "runtime/threads/registry.h"

/* At start-up, for the thread that runs it. */
void threads_start(void);

/* First thing in any later thread, with its record if it has one. */
void threads_begin(struct known_thread *thread, bool on_libcs_stack);
