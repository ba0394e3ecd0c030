#include "arch/inline_checks.h"

bool arch_is_checking(const ucontext_t *context, uintptr_t *mark)
{
    (void)context;
    *mark = 0;
    return false;
}

void arch_divert_check(ucontext_t *context, const uint8_t *marks)
{
    (void)context, (void)marks;
}

void arch_forget_fault_type(ucontext_t *context)
{
    (void)context;
}
