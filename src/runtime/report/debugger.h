/* Lets a debugger stop in the program's own frame, and not a dozen calls further in. */
#pragma once

#include "arch/arch.h"

/* errno while a finding aborts the process, which any copy of heapguard in it can see. */
enum { REPORT_ABORTING = -23 };

/* The user's own frame, on this thread's stack. */
void debugger_choose_frame(const struct frame *frame);

/* As abort, for a finding. Under a debugger, the SIGABRT first arrives as if the chosen frame were
 * the innermost. */
_Noreturn void debugger_abort(void);
