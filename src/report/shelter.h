/* Where reports and the leak scan run: one thread at a time, on a stack of our own, in the C
 * locale, with no signal handler and no cancellation able to cut in. The caller's state is put back
 * after. */
#pragma once

#include "base/lock.h"

#include <ucontext.h>

/* Public for fork. */
extern HIDDEN struct lock shelter_lock;

/* `origin` is where the thread left its own stack, to unwind from. A thread that is already in
 * the shelter returns at once, and a fault in there kills the process, so neither can hang. */
typedef void sheltered_work(void *argument, const ucontext_t *origin);
void shelter_run(sheltered_work *work, void *argument);
