#include "arch/aarch64/instruction.h"

#include "base/pages.h"

/* Those that reach memory through a register. The first that fits counts. */
static const struct form {
    uint32_t mask, bits;
    uint32_t loads; /* it is a load if any of these bits is set */
    enum { PLAIN, ONLY_LOADS, INDEXED, THROUGH_TARGET } manner;
} forms[] = {
    {0xFFFFFFE0, 0xD50B7420, 0, THROUGH_TARGET}, /* dc zva, with which memset clears a line */
    {0x3FA00000, 0x08A00000, 0, PLAIN},          /* compare and swap */
    {0x3F000000, 0x08000000, 1 << 22, PLAIN},    /* exclusive and ordered */
    {0xBE000000, 0x0C000000, 1 << 22, PLAIN},    /* several vectors */
    {0x3A000000, 0x28000000, 1 << 22, PLAIN},    /* a pair */
    {0x3F20FC00, 0x3820C000, 0, ONLY_LOADS},     /* ldapr */
    {0x3F200C00, 0x38200000, 0, PLAIN},          /* atomic arithmetic */
    {0x3F200C00, 0x38200800, 3 << 22, INDEXED},  /* a general register */
    {0x3E000000, 0x38000000, 3 << 22, PLAIN},
    {0x3F200C00, 0x3C200800, 1 << 22, INDEXED}, /* a vector register */
    {0x3E000000, 0x3C000000, 1 << 22, PLAIN},
    {0xFE000000, 0xE4000000, 0, PLAIN}, /* SVE */
    {0x9E000000, 0x84000000, 0, ONLY_LOADS},
};

uint32_t instruction_at(uintptr_t address)
{
    uint32_t instruction = 0;
    if (address % INSTRUCTION_BYTES == 0)
        pages_copy_safely(&instruction, address, sizeof instruction);
    return instruction;
}

uintptr_t writer_of(uint32_t number, uintptr_t pc)
{
    enum { LOOK_BACK = 8 };
    for (size_t back = 1; back <= LOOK_BACK; back++)
        if (target_of(instruction_at(pc - back * INSTRUCTION_BYTES)) == number)
            return pc - back * INSTRUCTION_BYTES;
    return 0;
}

uintptr_t register_value(const ucontext_t *context, uint32_t number)
{
    return number == STACK_POINTER ? context->uc_mcontext.sp : context->uc_mcontext.regs[number];
}

static uintptr_t scaled_index(const ucontext_t *context, uint32_t instruction)
{
    enum { UNSIGNED_WORD = 2, SIGNED_WORD = 6, WHOLE_VECTOR = 1 << 26 | 1 << 23, VECTOR_SCALE = 4 };
    uint32_t number = index_of(instruction);
    uintptr_t index = number == STACK_POINTER ? 0 : register_value(context, number);
    if (field(instruction, 13, 3) == UNSIGNED_WORD)
        index = (uint32_t)index;
    else if (field(instruction, 13, 3) == SIGNED_WORD)
        index = (uintptr_t)(int32_t)index;
    uint32_t scale =
        (instruction & WHOLE_VECTOR) == WHOLE_VECTOR ? VECTOR_SCALE : field(instruction, 30, 2);
    return index << scale * field(instruction, 12, 1);
}

struct operand operand_of(const ucontext_t *context, uint32_t instruction)
{
    for (const struct form *form = forms; form < forms + COUNT_OF(forms); form++) {
        if ((instruction & form->mask) != form->bits)
            continue;
        bool loads = form->manner == ONLY_LOADS || (instruction & form->loads) != 0;
        uint32_t base = (form->manner == THROUGH_TARGET ? target_of : base_of)(instruction);
        return (struct operand){loads ? ACCESS_READ : ACCESS_WRITE, register_value(context, base),
                                form->manner == INDEXED ? scaled_index(context, instruction) : 0};
    }
    return (struct operand){.type = ACCESS_UNKNOWN};
}
