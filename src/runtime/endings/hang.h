/* The report of a program whose time is up, or that can never go on. */
#pragma once

#include "protocol/finding.h"

/* From a signal handler. Flushes the program's output, and leaves the other threads stopped. */
void hang_report(const ucontext_t *context, const struct pipe_facts *pipes);

/* Flushes the program's output, reports the finding and ends the process as a timeout does. */
_Noreturn void hang_end_with(const struct finding *finding);
