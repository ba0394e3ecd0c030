/* Works out what a fault means. For a signal handler. */
#pragma once

#include "base/compiler.h"

#include <signal.h>

/* False if the fault is not on one of our fences. Else it reports, which usually aborts; if it
 * returns true, the instruction can be tried again. */
bool crash_report_fence_hit(const siginfo_t *info, const ucontext_t *context);

/* For any other fault, which is about to end the process. */
void crash_report(const siginfo_t *info, const ucontext_t *context);
