/* Stops the other threads without ptrace, so that their registers and stacks can be read. */
#pragma once

#include "base/compiler.h"

#include <sys/types.h>
#include <ucontext.h>

struct paused_thread {
    const struct paused_thread *next;
    uintptr_t self; /* pthread_self */
    pid_t id;
    const ucontext_t *context; /* where a signal stopped it, or NULL */
    uintptr_t sp;              /* its registers are saved above this */
    struct range stack;        /* empty if unknown */
};

/* Hold the lock on reports, and any other that no thread is to stop with. False if some thread
 * would not stop. Either way, they stay stopped until pause_end. */
bool pause_others(const struct paused_thread **threads);

/* With `for_exit`, a thread whose sleep was cut short stays stopped, and so never notices. */
void pause_end(bool for_exit);
