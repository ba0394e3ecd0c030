/* Where reports and the leak scan run: one thread at a time, on a stack of our own, in the C
 * locale, with no signal handler and no cancellation able to cut in. The caller's state is put back
 * after. */
#pragma once

#include "base/detour.h"
#include "base/lock.h"

/* Public for fork. */
extern HIDDEN struct lock shelter_lock;

/* A thread that is already in the shelter returns at once, and a fault in there kills the process,
 * so neither can hang. */
void shelter_run(detour_work *work, void *argument);
