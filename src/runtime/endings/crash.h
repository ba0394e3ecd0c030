/* Works out what a fault means. For a signal handler. */
#pragma once

#include "protocol/finding.h"

#include <signal.h>

/* False if the fault is not on one of our fences. Else it reports, which usually aborts; if it
 * returns true, the instruction can be tried again. */
bool crash_report_fence_hit(const siginfo_t *info, const ucontext_t *context);

/* For any other bad access. Completes a finding that has its `context`. */
void crash_explain(const siginfo_t *info, struct finding *finding);
