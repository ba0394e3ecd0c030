/* Reads the registers that the kernel saves for a signal. */
#include "arch/arch.h"
#include "arch/fault.h"

#include <errno.h>

enum { PAGE_FAULT_TRAP = 14, QEMUS_TRAP = -1, FAULT_WAS_WRITE = 1 << 1, FAULT_WAS_FETCH = 1 << 4 };

static const int by_dwarf_number[] = {REG_RAX, REG_RDX, REG_RCX, REG_RBX, REG_RSI, REG_RDI,
                                      REG_RBP, REG_RSP, REG_R8,  REG_R9,  REG_R10, REG_R11,
                                      REG_R12, REG_R13, REG_R14, REG_R15};

struct frame arch_interrupted_frame(const ucontext_t *context)
{
    const greg_t *saved = context->uc_mcontext.gregs;
    struct frame frame = {
        .pc = (uintptr_t)saved[REG_RIP],
        .interrupted = true,
        .sp = (uintptr_t)saved[REG_RSP],
        .known = (1U << COUNT_OF(by_dwarf_number)) - 1,
    };
    for (size_t i = 0; i < COUNT_OF(by_dwarf_number); i++)
        frame.registers[i] = (uintptr_t)saved[by_dwarf_number[i]];
    return frame;
}

bool arch_enter_frame(ucontext_t *context, const struct frame *frame)
{
    greg_t *saved = context->uc_mcontext.gregs;
    for (size_t i = 0; i < COUNT_OF(by_dwarf_number); i++)
        if (frame->known >> i & 1)
            saved[by_dwarf_number[i]] = (greg_t)frame->registers[i];
    saved[REG_RSP] = (greg_t)frame->sp;
    saved[REG_RIP] = (greg_t)(frame->pc - !frame->interrupted);
    return true;
}

/* qemu calls a fetch a read, and any access at a wild address a read at 0. */
static enum access_type emulated_access(const ucontext_t *context)
{
    const greg_t *saved = context->uc_mcontext.gregs;
    siginfo_t fault = {0};
    fault.si_addr = (void *)saved[REG_CR2];
    uintptr_t address = 0;
    arch_fault_address(&fault, context, &address);
    if (saved[REG_CR2] == saved[REG_RIP])
        return ACCESS_EXECUTE;
    if (address != (uintptr_t)fault.si_addr)
        return ACCESS_UNKNOWN;
    return saved[REG_ERR] & FAULT_WAS_WRITE ? ACCESS_WRITE : ACCESS_READ;
}

enum access_type arch_fault_access(const ucontext_t *context)
{
    const greg_t *saved = context->uc_mcontext.gregs;
    if (saved[REG_TRAPNO] == QEMUS_TRAP)
        return emulated_access(context);
    if (saved[REG_TRAPNO] != PAGE_FAULT_TRAP)
        return ACCESS_UNKNOWN;
    if (saved[REG_ERR] & FAULT_WAS_FETCH)
        return ACCESS_EXECUTE;
    return saved[REG_ERR] & FAULT_WAS_WRITE ? ACCESS_WRITE : ACCESS_READ;
}

/* What a system call has just returned, or 0. Its instruction leaves its return address in rcx. */
static greg_t result_of_call(const ucontext_t *context)
{
    const greg_t *saved = context->uc_mcontext.gregs;
    return saved[REG_RCX] == saved[REG_RIP] ? saved[REG_RAX] : 0;
}

bool arch_call_was_interrupted(const ucontext_t *context)
{
    return result_of_call(context) == -EINTR;
}

bool arch_call_has_just_ended(const ucontext_t *context)
{
    return result_of_call(context) > 0;
}

/* The kernel has stepped back over the instruction, which left its return address in rcx. */
long arch_call_to_restart(const ucontext_t *context, uintptr_t *first_argument)
{
    enum { SYSTEM_CALL_BYTES = 2 };
    const greg_t *saved = context->uc_mcontext.gregs;
    *first_argument = (uintptr_t)saved[REG_RDI];
    return saved[REG_RCX] == saved[REG_RIP] + SYSTEM_CALL_BYTES ? saved[REG_RAX] : -1;
}
