#include "arch/fault.h"

bool arch_misaligned_access(const ucontext_t *context, struct range *access)
{
    (void)context, (void)access;
    return false;
}

bool arch_quotient_overflowed(const ucontext_t *context)
{
    (void)context;
    return false;
}

bool arch_is_trap(const ucontext_t *context)
{
    (void)context;
    return false;
}

uintptr_t arch_return_slot(const ucontext_t *context)
{
    (void)context;
    return 0;
}

bool arch_call_has_just_ended(const ucontext_t *context)
{
    (void)context;
    return false;
}

bool arch_enter_frame(ucontext_t *context, const struct frame *frame)
{
    (void)context, (void)frame;
    return false;
}

long arch_call_to_restart(const ucontext_t *context, uintptr_t *first_argument)
{
    (void)context;
    *first_argument = 0;
    return -1;
}
