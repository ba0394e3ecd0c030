/* Sets up each thread, and clears up after it. */
#pragma once

#include <stdbool.h>

/* At start-up, for the thread that runs it. */
void threads_start(void);

/* First thing in any later thread. */
void threads_begin(bool on_libcs_stack);
