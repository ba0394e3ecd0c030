/* Start-up, which the first allocation triggers if it comes before our constructor. */
#pragma once

#include "arch/arch.h"

#include <stdatomic.h>
#include <sys/types.h>

extern HIDDEN atomic_bool hooks_started;

/* The process that this memory belongs to, which the child of a vfork is not; 0 before start-up. */
extern HIDDEN pid_t hooks_process;

/* The loader's code, which calls malloc and free like anyone else. */
extern HIDDEN struct range hooks_loader;

/* For a call from `pc`. Leaves hooks_started false while libc is not ready. Set this_thread.busy.
 */
void hooks_start(uintptr_t pc);

/* The parts of start-up. */
void fork_start(void);
void signals_start(void);
void threads_start(void);
void exit_start(void);

/* Whether this is the process that the user named, and not one that it started or forked. */
bool hooks_in_launched_process(void);

/* Whether an earlier `heapguard run` started some ancestor instead. */
bool hooks_in_descendant(void);
