/* A call goes through its slot by these three, which are the caller's own or a stub's. The
 * caller's may have others between them:
 *
 *     adrp x16, page
 *     ldr  x17, [x16, #offset]
 *     blr  x17                       or, in a stub, br */
#include "arch/calls.h"

#include "arch/aarch64/instruction.h"

#include <string.h>

/* adrp counts in these, whatever the size of a page is. */
enum { ADRP_UNIT = 4096, LOOK_BACK = 16 };

#define BRANCH_TARGET 0xD503245F /* bti c */

static uint32_t read_instruction(struct code code, uint64_t address)
{
    uint32_t instruction = 0;
    const char *bytes = code.bytes_at(code.file, address, sizeof instruction);
    if (bytes != NULL)
        memcpy(&instruction, bytes, sizeof instruction);
    return instruction;
}

static uint64_t with_sign(uint64_t number, unsigned bits)
{
    return (uint64_t)((int64_t)(number << (64 - bits)) >> (64 - bits));
}

/* Moves `address` back to the nearest instruction that names the register as its target. */
static uint32_t find_writer(struct code code, uint64_t *address, uint32_t number)
{
    for (size_t back = 0; back < LOOK_BACK; back++) {
        *address -= INSTRUCTION_BYTES;
        uint32_t instruction = read_instruction(code, *address);
        if (target_of(instruction) == number)
            return instruction;
    }
    return 0;
}

/* The slot from which a register was loaded before `address`; or 0. */
static uint64_t slot_behind(struct code code, uint64_t address, uint32_t number)
{
    uint32_t load = find_writer(code, &address, number);
    uint32_t page = find_writer(code, &address, base_of(load));
    if ((load & 0xFFC00000) != 0xF9400000 || (page & 0x9F000000) != 0x90000000)
        return 0;
    uint64_t pages = with_sign(field(page, 5, 19) << 2 | field(page, 29, 2), 21);
    return align_down(address, ADRP_UNIT) + pages * ADRP_UNIT +
           field(load, 10, 12) * sizeof(uint64_t);
}

uint64_t arch_slot_of_call(struct code code, uint64_t return_address)
{
    enum { STUBS_PAGE = 16, STUBS_TARGET = 17 };
    uint64_t address = return_address - INSTRUCTION_BYTES;
    uint32_t call = read_instruction(code, address);
    if ((call & 0xFFFFFC1F) == 0xD63F0000) /* blr */
        return slot_behind(code, address, base_of(call));
    if ((call & 0xFC000000) != 0x94000000) /* bl */
        return 0;
    uint64_t stub = address + with_sign(field(call, 0, 26), 26) * INSTRUCTION_BYTES;
    if (read_instruction(code, stub) == BRANCH_TARGET)
        stub += INSTRUCTION_BYTES;
    return target_of(read_instruction(code, stub)) == STUBS_PAGE
               ? slot_behind(code, stub + 2 * (uint64_t)INSTRUCTION_BYTES, STUBS_TARGET)
               : 0;
}
