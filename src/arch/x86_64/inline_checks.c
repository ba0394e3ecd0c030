/* Optimised code has the shadow's offset as the instruction's displacement. Other code adds it to
 * the register in the instruction before:
 *
 *     movzbl 0x7fff8000(%rax), %edx            add    $0x7fff8000, %rax
 *     cmpb   $0, 0x7fff8000(%r12)              movzbl (%rax), %eax */
#include "arch/inline_checks.h"

#include "arch/shadow_layout.h"
#include "base/pages.h"

enum {
    LONGEST_CHECK = 10,
    OPERAND_SIZE = 0x66,
    EXTEND_BASE = 1,
    ESCAPE = 0x0F,
    ENCODED_SP = 4,
    NO_INDEX = 0x24,
    SHORT_DISPLACEMENT = 1,
    LONG_DISPLACEMENT = 2,
};

struct operand {
    int base; /* as REG_RAX; -1: this is no check */
    uintptr_t displacement;
};

static bool is_offset(const uint8_t *bytes)
{
    return (uint32_t)load_word((uintptr_t)bytes) == SHADOW_OFFSET;
}

/* Returns the ModRM byte's place, or NULL. */
static const uint8_t *skip_load(const uint8_t *code)
{
    if (code[0] == ESCAPE) /* movzx, movsx */
        return (code[1] & 0xF6) == 0xB6 ? code + 2 : NULL;
    bool moves = code[0] == 0x8A || code[0] == 0x8B;
    bool compares = (code[0] & 0xFC) == 0x38 || ((code[0] & 0xFC) == 0x80 && code[1] / 8 % 8 == 7);
    bool merges = code[0] == 0x0A || code[0] == 0x0B;
    return moves || compares || merges ? code + 1 : NULL;
}

static struct operand read_check(const ucontext_t *context)
{
    static const int registers[2][8] = {
        {REG_RAX, REG_RCX, REG_RDX, REG_RBX, REG_RSP, REG_RBP, REG_RSI, REG_RDI},
        {REG_R8, REG_R9, REG_R10, REG_R11, REG_R12, REG_R13, REG_R14, REG_R15},
    };
    const struct operand none = {-1, 0};
    uint8_t bytes[sizeof(uint32_t) + LONGEST_CHECK + sizeof(uint64_t)] = {0};
    uintptr_t pc = (uintptr_t)context->uc_mcontext.gregs[REG_RIP];
    if (!pages_copy_safely(bytes, pc - sizeof(uint32_t), sizeof(uint32_t) + LONGEST_CHECK))
        return none;
    const uint8_t *code = bytes + sizeof(uint32_t);
    code += *code == OPERAND_SIZE;
    bool extended = (*code & 0xF0) == 0x40 && *code++ & EXTEND_BASE;
    const uint8_t *modrm = skip_load(code);
    if (modrm == NULL || (*modrm % 8 == ENCODED_SP && modrm[1] != NO_INDEX))
        return none;
    unsigned mode = *modrm >> 6;
    const uint8_t *displacement = modrm + 1 + (*modrm % 8 == ENCODED_SP);
    int base = registers[extended][*modrm % 8];
    if (mode == LONG_DISPLACEMENT)
        return is_offset(displacement) ? (struct operand){base, SHADOW_OFFSET} : none;
    bool direct = mode == 0 || (mode == SHORT_DISPLACEMENT && *displacement == 0);
    return direct && is_offset(bytes) ? (struct operand){base, 0} : none;
}

bool arch_is_checking(const ucontext_t *context, uintptr_t *mark)
{
    struct operand operand = read_check(context);
    if (operand.base < 0)
        return false;
    *mark = (uintptr_t)context->uc_mcontext.gregs[operand.base] + operand.displacement;
    return true;
}

void arch_divert_check(ucontext_t *context, const uint8_t *marks)
{
    struct operand operand = read_check(context);
    context->uc_mcontext.gregs[operand.base] = (greg_t)((uintptr_t)marks - operand.displacement);
}

void arch_forget_fault_type(ucontext_t *context)
{
    context->uc_mcontext.gregs[REG_TRAPNO] = 0;
}
