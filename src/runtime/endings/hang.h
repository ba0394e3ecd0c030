/* The report of a program whose time is up. */
#pragma once

#include <ucontext.h>

/* From a signal handler. Flushes the program's output, and leaves the other threads stopped. */
void hang_report(const ucontext_t *context);
