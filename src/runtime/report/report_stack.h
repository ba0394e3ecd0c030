/* Where reports and the leak scan run: one thread at a time, on a stack of our own, in the C
 * locale, with no signal handler and no cancellation able to cut in. The caller's state is put back
 * after. */
#pragma once

#include "base/lock.h"
#include "base/stack_switch.h"

/* Public for fork. */
extern HIDDEN struct lock report_stack_lock;

/* A thread that is already on the report stack returns at once, and a fault in there kills the
 * process, so neither can hang. */
void report_stack_run(stack_switch_work *work, void *argument);
