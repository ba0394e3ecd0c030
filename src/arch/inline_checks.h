/* Reads the instruction with which rebuilt code loads a mark. Safe in a signal handler. */
#pragma once

#include "base/compiler.h"

#include <ucontext.h>

/* Whether the signal interrupted such an instruction, and if so the address of its mark. Where
 * instructions cannot be read, it is always false. */
bool arch_is_checking(const ucontext_t *context, uintptr_t *mark);

/* Makes that instruction read `marks` instead, when the handler returns. */
void arch_divert_check(ucontext_t *context, const uint8_t *marks);

/* A check is a read, whatever the access is. After this, arch_fault_access does not know. */
void arch_forget_fault_type(ucontext_t *context);
