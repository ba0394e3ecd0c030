/* Questions about the calls that this thread is in now. They unwind its stack, so they are for
 * when something is about to be reported. Set this_thread.busy first. */
#pragma once

#include "base/compiler.h"

/* Whether these bytes are in the frame of a call of the function that `pc` is in. */
bool chain_holds(struct range bytes, uintptr_t pc);

/* Whether that function has yet to return. */
bool chain_includes(uintptr_t pc);
