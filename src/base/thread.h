/* What every layer knows about the calling thread. */
#pragma once

#include "base/compiler.h"

struct thread {
    /* Inside heapguard. The libc wrappers then check nothing, because our own code reads and
     * writes guard bytes, and malloc serves the call without counting or tracing it. */
    bool busy;
    uint32_t wipes_left; /* see arch/dead_stack.h */
    /* Empty until thread_find_stack has run; stack walks then ask the kernel before each page. */
    struct range stack;
};

extern HIDDEN THREAD_LOCAL struct thread this_thread;

/* Bracket each way into heapguard: `bool was = thread_enter(); ... thread_leave(was);` */
INLINE bool thread_enter(void)
{
    bool was_busy = this_thread.busy;
    this_thread.busy = true;
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
    return was_busy;
}

INLINE void thread_leave(bool was_busy)
{
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
    this_thread.busy = was_busy;
}

/* Fills in `stack`, once. Outside the main thread it calls malloc, so never call it from there. */
void thread_find_stack(void);

/* A count that grows whenever memory becomes some thread's stack, so that what was noted of an
 * address before that can be told from what was noted since. */
extern HIDDEN _Atomic uint32_t thread_stamp;
