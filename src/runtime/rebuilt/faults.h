/* The faults that rebuilt code has only because of its checks. */
#pragma once

#include "base/compiler.h"

#include <signal.h>
#include <ucontext.h>

/* For SIGSEGV's handler, before all else and even when busy. True if the thread can go on: its
 * mark has been mapped, its stack has grown, or the check is passed over and the access itself will
 * fault. If not, `info` has been corrected to name the program's address rather than its mark.
 * Keeps errno. */
bool rebuilt_mend_fault(siginfo_t *info, ucontext_t *context);
