/* Works out which address an instruction used, from its encoding and the saved registers. Only the
 * shape of the encoding matters, so no table of instructions is needed. */
#include "arch/arch.h"

#include "base/pages.h"

#include <string.h>

enum {
    LONGEST_INSTRUCTION = 15,
    EXTEND_BASE = 1,
    EXTEND_INDEX = 2,
    VEX_2 = 0xC5,
    VEX_3 = 0xC4,
    EVEX = 0x62,
    ESCAPE = 0x0F,
    RETURN = 0xC3,
    INDIRECT = 0xFF,
    ENCODED_SP = 4,
    ENCODED_BP = 5,
    DIRECT_MODE = 3,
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

/* The registers' part of the address. The displacement is left out: it is a member's offset. */
static uintptr_t operand(const ucontext_t *context, const uint8_t *modrm, unsigned extension)
{
    unsigned mode = *modrm >> 6;
    unsigned base = *modrm % 8;
    uintptr_t address = 0;
    if (mode != DIRECT_MODE && base == ENCODED_SP) {
        unsigned index = modrm[1] / 8 % 8;
        base = modrm[1] % 8;
        if (index != ENCODED_SP || extension & EXTEND_INDEX)
            address = encoded_register(context, index, extension & EXTEND_INDEX) << (modrm[1] >> 6);
    }
    bool has_base = mode != 0 || base != ENCODED_BP;
    return address + (has_base ? encoded_register(context, base, extension & EXTEND_BASE) : 0);
}

bool arch_wild_address(const ucontext_t *context, uintptr_t *address)
{
    static const uint8_t prefixes[] = {0x66, 0x67, 0xF0, 0xF2, 0xF3, 0x2E, 0x3E, 0x26, 0x36};
    const greg_t *saved = context->uc_mcontext.gregs;
    uint8_t bytes[2 * LONGEST_INSTRUCTION] = {0};
    if (!pages_copy_safely(bytes, (uintptr_t)saved[REG_RIP], LONGEST_INSTRUCTION))
        return false;
    const uint8_t *code = bytes;
    while (memchr(prefixes, *code, sizeof prefixes) != NULL)
        code++;
    unsigned extension = (*code & 0xF0) == 0x40 ? *code++ : 0;

    bool reads_source = *code >= 0xA4 && *code <= 0xA7;
    if (reads_source || (*code >= 0xAA && *code <= 0xAF)) { /* movs, cmps, stos, lods, scas */
        bool source =
            (reads_source || (*code & 0xFE) == 0xAC) && is_wild((uintptr_t)saved[REG_RSI]);
        *address = (uintptr_t)saved[source ? REG_RSI : REG_RDI];
    } else if (*code == RETURN) {
        pages_copy_safely(address, (uintptr_t)saved[REG_RSP], sizeof *address);
    } else {
        const uint8_t *modrm = skip_opcode(code, &extension);
        *address = operand(context, modrm, extension);
        /* A call or jump through memory that holds the bad pointer. */
        if (*code == INDIRECT && !is_wild(*address) && *modrm >> 6 == 0)
            pages_copy_safely(address, *address, sizeof *address);
    }
    return is_wild(*address);
}
