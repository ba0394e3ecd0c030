/* Those who want to hear of every call: the `stats` option, and the heapguard command's file of
 * events. Thread-safe. */
#pragma once

#include "base/lock.h"
#include "base/private_variables.h"

extern HIDDEN bool observers_present;

/* Public for fork. */
extern HIDDEN struct lock observers_lock;

void observers_start(void);
void observers_tell(struct event event);

/* As the process ends, however it does. */
void observers_flush(void);
