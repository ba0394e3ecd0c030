/* Reads the registers that the kernel saves for a signal. */
#include "arch/aarch64/instruction.h"
#include "arch/fault.h"
#include "arch/inline_checks.h"
#include "base/pages.h"

#include <errno.h>
#include <string.h>

/* The kinds of exception, which are the top bits of the syndrome register. */
enum { KIND_SHIFT = 26, KIND_BITS = 6, DATA_ABORT = 0x24, ABORT_WAS_WRITE = 1 << 6 };

enum { TAG_SHIFT = 56, LARGEST_SMASHED_FRAME = 64 * 1024 };

#define SYSTEM_CALL 0xD4000001
#define GCCS_TRAP 0xD4207D00   /* brk #1000 */
#define CLANGS_TRAP 0xD4200020 /* brk #1 */

/* Stands for the address of a fault whose type was forgotten. */
#define FORGOTTEN UINT64_MAX

struct frame arch_interrupted_frame(const ucontext_t *context)
{
    struct frame frame = {
        .pc = context->uc_mcontext.pc,
        .interrupted = true,
        .sp = context->uc_mcontext.sp,
        .known = UINT32_MAX,
    };
    for (uint32_t number = 0; number <= STACK_POINTER; number++)
        frame.registers[number] = register_value(context, number);
    return frame;
}

bool arch_enter_frame(ucontext_t *context, const struct frame *frame)
{
    for (uint32_t number = 0; number < STACK_POINTER; number++)
        if (frame->known >> number & 1)
            context->uc_mcontext.regs[number] = frame->registers[number];
    context->uc_mcontext.sp = frame->sp;
    context->uc_mcontext.pc = frame->pc - (frame->interrupted ? 0 : sizeof(uint32_t));
    return true;
}

/* 0 if the context has none, as under qemu. */
static uint32_t syndrome_of(const ucontext_t *context)
{
    const unsigned char *records = context->uc_mcontext.__reserved;
    struct esr_context record;
    for (size_t at = 0; at + sizeof record <= sizeof context->uc_mcontext.__reserved;
         at += record.head.size) {
        memcpy(&record, records + at, sizeof record);
        if (record.head.magic == ESR_MAGIC)
            return (uint32_t)record.esr;
        if (record.head.size == 0)
            break;
    }
    return 0;
}

/* The processor ignores an address's top byte, and a jump or the kernel may clear it. */
static bool is_same_address(uintptr_t a, uintptr_t b)
{
    return (a ^ b) % ((uintptr_t)1 << TAG_SHIFT) == 0;
}

static bool is_bad_jump(const ucontext_t *context)
{
    const mcontext_t *saved = &context->uc_mcontext;
    return instruction_at(saved->pc) == 0 || is_same_address(saved->fault_address, saved->pc);
}

enum access_type arch_fault_access(const ucontext_t *context)
{
    uint32_t syndrome = syndrome_of(context);
    if (context->uc_mcontext.fault_address == FORGOTTEN)
        return ACCESS_UNKNOWN;
    if (field(syndrome, KIND_SHIFT, KIND_BITS) == DATA_ABORT)
        return syndrome & ABORT_WAS_WRITE ? ACCESS_WRITE : ACCESS_READ;
    if (is_bad_jump(context))
        return ACCESS_EXECUTE;
    return operand_of(context, instruction_at(context->uc_mcontext.pc)).type;
}

void arch_forget_fault_type(ucontext_t *context)
{
    context->uc_mcontext.fault_address = FORGOTTEN;
}

/* libc's string functions round their pointer down, to load a whole vector. This is by how much. */
static uintptr_t rounding_of(const ucontext_t *context, uintptr_t address)
{
    enum { WIDEST_LOAD = 32 };
    uintptr_t pc = context->uc_mcontext.pc;
    uint32_t mask = instruction_at(writer_of(base_of(instruction_at(pc)), pc));
    uintptr_t rounding = register_value(context, base_of(mask)) - address;
    return (mask & 0xFFC00000) == 0x92400000 /* and */ && rounding < WIDEST_LOAD ? rounding : 0;
}

/* A wild pointer's top byte says which fill or text it is, and only its register still has that.
 * qemu gives 0 for an address that its host cannot have, which may be any above 47 bits. */
bool arch_fault_address(const siginfo_t *info, const ucontext_t *context, uintptr_t *address)
{
    const mcontext_t *saved = &context->uc_mcontext;
    struct operand operand = operand_of(context, instruction_at(saved->pc));
    uintptr_t used = is_bad_jump(context) ? saved->pc : operand.base + operand.index;
    *address = (uintptr_t)info->si_addr;
    if ((*address == 0 || *address >> ARCH_ADDRESS_BITS != 0) &&
        used >> (ARCH_ADDRESS_BITS - 1) != 0)
        *address = used;
    *address += rounding_of(context, *address);
    return true;
}

/* Loads and stores of ordinary code need no alignment. */
bool arch_misaligned_access(const ucontext_t *context, struct range *access)
{
    (void)context, (void)access;
    return false;
}

/* No division faults. */
bool arch_quotient_overflowed(const ucontext_t *context)
{
    (void)context;
    return false;
}

bool arch_is_trap(const ucontext_t *context)
{
    uint32_t instruction = instruction_at(context->uc_mcontext.pc);
    return instruction == GCCS_TRAP || instruction == CLANGS_TRAP;
}

/* A call would have changed the link register. The frame that was just left lies below the stack
 * pointer, and holds both that register and the frame pointer. */
uintptr_t arch_return_slot(const ucontext_t *context)
{
    const mcontext_t *saved = &context->uc_mcontext;
    if (!is_bad_jump(context) || !is_same_address(saved->pc, saved->regs[LINK_REGISTER]))
        return 0;
    uintptr_t record[2];
    for (uintptr_t at = saved->sp - sizeof record;
         saved->sp - at < LARGEST_SMASHED_FRAME && pages_copy_safely(record, at, sizeof record);
         at -= sizeof *record)
        if (record[0] == saved->regs[FRAME_POINTER] && record[1] == saved->regs[LINK_REGISTER])
            return at + sizeof *record;
    return 0;
}

/* What a system call has just returned, or 0. */
static long result_of_call(const ucontext_t *context)
{
    const mcontext_t *saved = &context->uc_mcontext;
    return instruction_at(saved->pc - INSTRUCTION_BYTES) == SYSTEM_CALL ? (long)saved->regs[0] : 0;
}

bool arch_call_was_interrupted(const ucontext_t *context)
{
    return result_of_call(context) == -EINTR;
}

bool arch_call_has_just_ended(const ucontext_t *context)
{
    return result_of_call(context) > 0;
}

long arch_call_to_restart(const ucontext_t *context, uintptr_t *first_argument)
{
    enum { CALL_NUMBER_REGISTER = 8 };
    const mcontext_t *saved = &context->uc_mcontext;
    *first_argument = saved->regs[0];
    return instruction_at(saved->pc) == SYSTEM_CALL ? (long)saved->regs[CALL_NUMBER_REGISTER] : -1;
}
