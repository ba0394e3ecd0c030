/* Keeps the store of stacks small, by leaving out outer frames once they have told all they can.
 * The innermost frames, which name the line that allocated or freed, are always kept.
 *
 * Recursion makes a new stack of almost every call. So once a function has come twice in very
 * many stacks, its calls are marked as recursive, and an unwind ends at the second such frame. An
 * optimiser may inline a function into itself, which gives it hundreds of calls. If it goes on
 * making stacks, its calls are marked as final, and an unwind ends at the first. Should the store
 * grow crowded all the same, each site gets a few more whole stacks, and then only shorter ones. */
#pragma once

#include "runtime/trace/trace.h"

/* The period is a prime, so that a loop does not show the same call every time. */
enum { RECURSIVE_FRAMES_KEPT = 2, SAMPLE_PERIOD = 509 };

/* Stores these frames, or the innermost of them. `count` is from 1 to `options.frames`. */
stack_id trimming_store(const uintptr_t *pcs, size_t count);

/* Call it with one capture in SAMPLE_PERIOD. A call that is often the fourth of the program's own
 * frames is marked as final, so that a busy site's stack is quick to capture. */
void trimming_sample(stack_id id);
