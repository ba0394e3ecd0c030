/* Works out which address an instruction used, from its encoding and the saved registers. Only the
 * shape of the encoding matters, so no table of instructions is needed. */
#include "arch/arch.h"
#include "arch/fault.h"

#include "base/pages.h"

#include <string.h>

enum {
    LONGEST_INSTRUCTION = 15,
    EXTEND_BASE = 1,
    EXTEND_INDEX = 2,
    WIDE_OPERAND = 8,
    NARROW_OPERAND = 0x66,
    VEX_2 = 0xC5,
    VEX_3 = 0xC4,
    EVEX = 0x62,
    ESCAPE = 0x0F,
    UNDEFINED = 0x0B, /* after ESCAPE */
    RETURN = 0xC3,
    LEAVE = 0xC9,
    DIVIDE_AND_OTHERS = 0xF7,
    INDIRECT = 0xFF,
    ENCODED_SP = 4,
    ENCODED_BP = 5,
    DIRECT_MODE = 3,
    VECTOR_BYTES = 16,
    STACK_ALIGNMENT = 16,
};

struct instruction {
    uint8_t bytes[2 * LONGEST_INSTRUCTION];
    const uint8_t *opcode, *modrm; /* the second only if it has one */
    unsigned extension;
    bool narrow;
};

static uintptr_t encoded_register(const ucontext_t *context, unsigned low_bits, bool extended)
{
    static const int registers[2][8] = {
        {REG_RAX, REG_RCX, REG_RDX, REG_RBX, REG_RSP, REG_RBP, REG_RSI, REG_RDI},
        {REG_R8, REG_R9, REG_R10, REG_R11, REG_R12, REG_R13, REG_R14, REG_R15},
    };
    return (uintptr_t)context->uc_mcontext.gregs[registers[extended][low_bits % 8]];
}

static bool is_wild(uintptr_t address)
{
    intptr_t top = (intptr_t)address >> 47;
    return top != 0 && top != -1;
}

/* Returns the ModRM byte's place. */
static const uint8_t *skip_opcode(const uint8_t *code, unsigned *extension)
{
    if (*code == VEX_2)
        return code + 3;
    if (*code == VEX_3 || *code == EVEX) {
        *extension = ~(unsigned)code[1] >> 5;
        return code + (*code == EVEX ? 5 : 4);
    }
    if (*code != ESCAPE)
        return code + 1;
    return code + (code[1] == 0x38 || code[1] == 0x3A ? 3 : 2);
}

static bool decode(const ucontext_t *context, struct instruction *instruction)
{
    static const uint8_t prefixes[] = {NARROW_OPERAND, 0x67, 0xF0, 0xF2, 0xF3,
                                       0x2E,           0x3E, 0x26, 0x36};
    *instruction = (struct instruction){0};
    if (!pages_copy_safely(instruction->bytes, (uintptr_t)context->uc_mcontext.gregs[REG_RIP],
                           LONGEST_INSTRUCTION))
        return false;
    const uint8_t *code = instruction->bytes;
    for (; memchr(prefixes, *code, sizeof prefixes) != NULL; code++)
        instruction->narrow |= *code == NARROW_OPERAND;
    instruction->extension = (*code & 0xF0) == 0x40 ? *code++ : 0;
    instruction->opcode = code;
    instruction->modrm = skip_opcode(code, &instruction->extension);
    return true;
}

/* An operand's address, or a register's value, is the sum of these. */
struct operand {
    uintptr_t registers;
    uintptr_t displacement; /* as a rule, a member's offset */
    bool in_memory;
};

static struct operand operand_of(const ucontext_t *context, const struct instruction *instruction)
{
    const uint8_t *next = instruction->modrm + 1;
    unsigned mode = *instruction->modrm >> 6;
    unsigned base = *instruction->modrm % 8;
    bool from_pc = mode == 0 && base == ENCODED_BP;
    struct operand operand = {.in_memory = mode != DIRECT_MODE};
    if (operand.in_memory && base == ENCODED_SP) {
        unsigned index = *next / 8 % 8;
        bool extended = instruction->extension & EXTEND_INDEX;
        if (index != ENCODED_SP || extended)
            operand.registers = encoded_register(context, index, extended) << (*next >> 6);
        base = *next++ % 8;
    }
    bool has_base = mode != 0 || base != ENCODED_BP;
    if (has_base)
        operand.registers += encoded_register(context, base, instruction->extension & EXTEND_BASE);
    if (mode == 1)
        operand.displacement = (uintptr_t)(int8_t)*next;
    else if (mode == 2 || !has_base)
        operand.displacement = (uintptr_t)(int32_t)load_word((uintptr_t)next);
    if (from_pc)
        operand.displacement += (uintptr_t)context->uc_mcontext.gregs[REG_RIP] +
                                (uintptr_t)(next + sizeof(int32_t) - instruction->bytes);
    return operand;
}

static bool find_wild_address(const ucontext_t *context, uintptr_t *address)
{
    const greg_t *saved = context->uc_mcontext.gregs;
    struct instruction instruction;
    if (!decode(context, &instruction))
        return false;
    uint8_t opcode = *instruction.opcode;
    bool reads_source = opcode >= 0xA4 && opcode <= 0xA7;
    if (reads_source || (opcode >= 0xAA && opcode <= 0xAF)) { /* movs, cmps, stos, lods, scas */
        bool source =
            (reads_source || (opcode & 0xFE) == 0xAC) && is_wild((uintptr_t)saved[REG_RSI]);
        *address = (uintptr_t)saved[source ? REG_RSI : REG_RDI];
    } else if (opcode == RETURN) {
        pages_copy_safely(address, (uintptr_t)saved[REG_RSP], sizeof *address);
    } else if (opcode == LEAVE) {
        *address = (uintptr_t)saved[REG_RBP];
    } else {
        struct operand operand = operand_of(context, &instruction);
        *address = operand.registers;
        /* A call or jump through memory that holds the bad pointer. */
        if (opcode == INDIRECT && operand.in_memory && !is_wild(*address))
            pages_copy_safely(address, *address + operand.displacement, sizeof *address);
    }
    return is_wild(*address);
}

bool arch_fault_address(const siginfo_t *info, const ucontext_t *context, uintptr_t *address)
{
    /* qemu calls it a fault at address 0. */
    if (info->si_addr == NULL && find_wild_address(context, address))
        return true;
    *address = (uintptr_t)info->si_addr;
    return info->si_code != SI_KERNEL;
}

/* 0 for an instruction that never needs an alignment. */
static size_t vector_bytes(const uint8_t *opcode)
{
    switch (*opcode) {
    case ESCAPE:
        return VECTOR_BYTES;
    case VEX_2:
        return (size_t)VECTOR_BYTES << (opcode[1] >> 2 & 1);
    case VEX_3:
        return (size_t)VECTOR_BYTES << (opcode[2] >> 2 & 1);
    case EVEX:
        return (size_t)VECTOR_BYTES << (opcode[3] >> 5 & 3);
    default:
        return 0;
    }
}

bool arch_misaligned_access(const ucontext_t *context, struct range *access)
{
    struct instruction instruction;
    if (!decode(context, &instruction))
        return false;
    size_t bytes = vector_bytes(instruction.opcode);
    struct operand operand = operand_of(context, &instruction);
    bool counts_vectors = *instruction.opcode == EVEX && *instruction.modrm >> 6 == 1;
    access->start = operand.registers + operand.displacement * (counts_vectors ? bytes : 1);
    access->end = access->start + bytes;
    return bytes != 0 && operand.in_memory && access->start % bytes != 0 &&
           pages_readable(access->start);
}

bool arch_quotient_overflowed(const ucontext_t *context)
{
    struct instruction instruction;
    if (!decode(context, &instruction) || *instruction.opcode != DIVIDE_AND_OTHERS)
        return false;
    struct operand operand = operand_of(context, &instruction);
    size_t bytes = instruction.extension & WIDE_OPERAND ? sizeof(int64_t)
                   : instruction.narrow                 ? sizeof(int16_t)
                                                        : sizeof(int32_t);
    uint64_t divisor = 0;
    if (operand.in_memory)
        pages_copy_safely(&divisor, operand.registers + operand.displacement, bytes);
    else
        memcpy(&divisor, &operand.registers, bytes);
    return divisor != 0;
}

bool arch_is_trap(const ucontext_t *context)
{
    struct instruction instruction;
    return decode(context, &instruction) && instruction.opcode[0] == ESCAPE &&
           instruction.opcode[1] == UNDEFINED;
}

uintptr_t arch_return_slot(const ucontext_t *context)
{
    uintptr_t sp = (uintptr_t)context->uc_mcontext.gregs[REG_RSP];
    uintptr_t popped = 0;
    struct instruction instruction;
    /* An address that is merely unmapped has been jumped to. A call would have left the stack one
     * word out of its alignment. */
    if (arch_fault_access(context) == ACCESS_EXECUTE)
        return sp % STACK_ALIGNMENT == 0 &&
                       pages_copy_safely(&popped, sp - sizeof popped, sizeof popped) &&
                       popped == (uintptr_t)context->uc_mcontext.gregs[REG_RIP]
                   ? sp - sizeof popped
                   : 0;
    return decode(context, &instruction) && *instruction.opcode == RETURN && pages_readable(sp) ? sp
                                                                                                : 0;
}
