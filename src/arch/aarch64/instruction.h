/* Takes instructions apart. Each is one 32-bit word. Safe in a signal handler. */
#pragma once

#include "arch/arch.h"

/* Number 31 is the stack pointer as a base, and zero as any other operand. */
enum { FRAME_POINTER = 29, LINK_REGISTER = 30, STACK_POINTER = 31 };
enum { INSTRUCTION_BYTES = 4 };

INLINE uint32_t field(uint32_t instruction, unsigned lowest, unsigned bits)
{
    return instruction >> lowest & ((1U << bits) - 1);
}

/* The registers, which all instructions name in the same places. */
INLINE uint32_t target_of(uint32_t instruction)
{
    return field(instruction, 0, 5);
}

INLINE uint32_t base_of(uint32_t instruction)
{
    return field(instruction, 5, 5);
}

INLINE uint32_t index_of(uint32_t instruction)
{
    return field(instruction, 16, 5);
}

/* 0, which is no instruction, if it cannot be read. */
uint32_t instruction_at(uintptr_t address);

/* Where the nearest of the few instructions before `pc` is that names the register as its target;
 * or 0. */
uintptr_t writer_of(uint32_t number, uintptr_t pc);

uintptr_t register_value(const ucontext_t *context, uint32_t number);

/* How an instruction uses memory. The address is `base` + `index`, and perhaps a constant. */
struct operand {
    enum access_type type; /* ACCESS_UNKNOWN: it is no load or store */
    uintptr_t base, index;
};
struct operand operand_of(const ucontext_t *context, uint32_t instruction);
