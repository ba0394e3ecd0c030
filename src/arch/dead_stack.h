/* Our frames would leave addresses in the stack below the program's. A local pointer that it never
 * sets could then lead to writable memory, and not crash as it does without us. */
#pragma once

#include "arch/processor.h"

/* On a function that the program calls: once it has taken its frame down, the stack below gets the
 * fill of unset locals. That lasts for this_thread.wipes_left calls, and not for a tail call. */
#if defined(ARCH_X86_64) && __has_attribute(function_return)
#define WIPES_STACK __attribute__((function_return("thunk-extern")))
#else
#define WIPES_STACK
#endif
