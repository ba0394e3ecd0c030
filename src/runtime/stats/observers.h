/* Those who want to hear of every call: the `stats` option, and the heapguard command's file of
 * events. Thread-safe. */
#pragma once

#include "runtime/stats/stats.h"
#include "runtime/trace/trace.h"

extern HIDDEN bool observers_present;

void observers_start(void);
/* In the child. A trial of `heapguard faults` fails one allocation, of the launched process. */
void observers_after_fork(void);
void observers_tell(struct event event);

/* `fail` has stopped an allocation. Hold no lock. */
COLD void observers_tell_of_injection(stack_id stack);

/* As the process ends, however it does. */
void observers_flush(void);
