/* Stacks of allocations and frees: captured quickly, stored once, named by a number.
 * Thread-safe. Nothing here calls malloc or changes errno. */
#pragma once

#include "arch/arch.h"
#include "protocol/stack_id.h"

enum { STACK_NONE = 0, STACK_ID_BITS = 24 };

/* The first `options.frames` return addresses from `caller` outwards, or fewer as trimming.h says.
 * STACK_NONE only if there is no room left to store it. Not for a signal handler that interrupted
 * heapguard. */
stack_id trace_capture(const struct caller *caller);

/* A stored stack, innermost first. It stays valid for ever. STACK_NONE has no frames. */
struct stack {
    const uintptr_t *pcs;
    size_t count;
};
struct stack trace_stack(stack_id id);

/* Call it with each pointer that the loader frees: that is how an unloaded library shows. */
void trace_notice_free(const void *pointer);

/* Gives back the calling thread's cache, as it ends. */
void trace_end_thread(void);

/* Around fork. */
void trace_lock(void);
void trace_unlock(void);
