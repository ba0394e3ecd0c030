/* Running one instruction at a time, without a debugger. */
#pragma once

#include "arch/processor.h"
#include "base/compiler.h"

#include <ucontext.h>

/* While it is on, the code that a signal interrupted gets SIGTRAP after each instruction. False if
 * the processor does not let a program ask for that. */
INLINE bool arch_set_stepping(ucontext_t *context, bool on)
{
#if defined(ARCH_X86_64)
    const greg_t trap_flag = 0x100;
    greg_t *flags = &context->uc_mcontext.gregs[REG_EFL];
    *flags = on ? *flags | trap_flag : *flags & ~trap_flag;
    return true;
#else
    (void)context, (void)on;
    return false;
#endif
}
