#include "arch/ported/port.h"

#include "arch/aarch64/instruction.h"
#include "base/pages.h"

enum { FIRST_CALLEE_SAVED = 19, PROGRAM_COUNTER = 32 };

/* mov x8, #__NR_rt_sigreturn; svc #0 */
#define RETURN_FROM_SIGNAL 0xD4000001D2801168

const struct port port = {
    .libunwind = "libunwind-aarch64.so.8",
    .sp = STACK_POINTER,
    .fp = FRAME_POINTER,
    .pc = PROGRAM_COUNTER,
    .callee_saved = UINT32_MAX << FIRST_CALLEE_SAVED & ~(1U << LINK_REGISTER),
    .signs_returns = true,
};

size_t port_signal_context_offset(uintptr_t pc)
{
    uint64_t code = 0;
    pages_copy_safely(&code, pc, sizeof code);
    return code == RETURN_FROM_SIGNAL ? sizeof(siginfo_t) : 0;
}

bool port_undo_call(struct frame *frame)
{
    uintptr_t pc = arch_code_address(frame->registers[LINK_REGISTER]);
    if (pc == frame->pc || instruction_at(pc) == 0)
        return false;
    frame->interrupted = false;
    frame->pc = pc;
    frame->registers[LINK_REGISTER] = 0;
    frame->known &= ~(1U << LINK_REGISTER);
    return true;
}
