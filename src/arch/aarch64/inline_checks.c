/* The shadow's offset is too large for an instruction, so it is in a register. Optimised code has
 * that as an operand of the load. Other code adds it a little earlier:
 *
 *     ldrsb w0, [x0, x19]            mov   x0, #0x1000000000
 *                                    add   x0, x1, x0
 *                                    ldrsb w0, [x0] */
#include "arch/inline_checks.h"

#include "arch/aarch64/instruction.h"
#include "arch/shadow_layout.h"

/* Of one or two bytes into a general register: with an index, or with a displacement of 0. */
static bool is_narrow_load(uint32_t instruction)
{
    return field(instruction, 22, 2) != 0 && target_of(instruction) != STACK_POINTER &&
           ((instruction & 0xBF200C00) == 0x38200800 || (instruction & 0xBF3FFC00) == 0x39000000);
}

static bool is_sum(uint32_t instruction)
{
    return (instruction & 0xFF200000) == 0x8B000000;
}

static bool sets_offset(uint32_t instruction)
{
    return (instruction & 0xFF800000) == 0xD2800000 &&
           (uint64_t)field(instruction, 5, 16) << 16 * field(instruction, 21, 2) == SHADOW_OFFSET;
}

static bool held_offset(const ucontext_t *context, uint32_t number, uintptr_t pc)
{
    return register_value(context, number) == SHADOW_OFFSET ||
           sets_offset(instruction_at(writer_of(number, pc)));
}

bool arch_is_checking(const ucontext_t *context, uintptr_t *mark)
{
    uint32_t load = instruction_at(context->uc_mcontext.pc);
    if (!is_narrow_load(load))
        return false;
    struct operand operand = operand_of(context, load);
    *mark = operand.base + operand.index;
    if (operand.base == SHADOW_OFFSET || operand.index == SHADOW_OFFSET)
        return true;
    uintptr_t at = writer_of(base_of(load), context->uc_mcontext.pc);
    uint32_t sum = instruction_at(at);
    return is_sum(sum) &&
           (held_offset(context, base_of(sum), at) || held_offset(context, index_of(sum), at));
}

/* The load is done here, as its registers may be needed again. */
void arch_divert_check(ucontext_t *context, const uint8_t *marks)
{
    mcontext_t *saved = &context->uc_mcontext;
    saved->regs[target_of(instruction_at(saved->pc))] = marks[0];
    saved->pc += INSTRUCTION_BYTES;
}
