/* What the instruction that a signal interrupted was doing. Where that cannot be told, each
 * answers false or 0. Safe in a signal handler. */
#pragma once

#include "arch/arch.h"
#include "arch/processor.h"
#include "base/compiler.h"

#include <signal.h>
#include <ucontext.h>

/* No processor's code keeps data further below the stack pointer. */
enum { RED_ZONE_BYTES = 128 };

/* Whether it needed an alignment that its address lacks. `access` is then as long as that. */
bool arch_misaligned_access(const ucontext_t *context, struct range *access);

/* For a division that faulted: whether its divisor is other than 0. */
bool arch_quotient_overflowed(const ucontext_t *context);

/* Whether it is the one that compilers plant where the program must not go on. */
bool arch_is_trap(const ucontext_t *context);

/* The signal that such a trap raises. */
#ifdef ARCH_AARCH64
#define ARCH_TRAP_SIGNAL SIGTRAP
#else
#define ARCH_TRAP_SIGNAL SIGILL
#endif

/* For a fault that a function's return has caused: where the bad return address lies. */
uintptr_t arch_return_slot(const ucontext_t *context);

/* Whether a system call has just done some work, of which its caller has yet to take note. */
bool arch_call_has_just_ended(const ucontext_t *context);

/* Makes a handler return into that frame, at the call that it is making. That is only for a
 * debugger to look at: it must not be run. */
bool arch_enter_frame(ucontext_t *context, const struct frame *frame);

/* The number of the system call that the thread will make, or make again, as soon as the handler
 * returns; or -1. */
long arch_call_to_restart(const ucontext_t *context, uintptr_t *first_argument);
