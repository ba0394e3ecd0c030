#include "arch/calls.h"

#include <string.h>

/* Where the instruction at `address` refers to, if it is `opcode` and a distance; or 0. */
static uint64_t target_of(struct code code, uint64_t address, const char *opcode)
{
    int32_t distance = 0;
    size_t length = strlen(opcode);
    const char *bytes = code.bytes_at(code.file, address, length + sizeof distance);
    if (bytes == NULL || memcmp(bytes, opcode, length) != 0)
        return 0;
    memcpy(&distance, bytes + length, sizeof distance);
    return address + length + sizeof distance + (uint64_t)(int64_t)distance;
}

static uint64_t target_of_call(struct code code, uint64_t return_address, const char *opcode)
{
    return target_of(code, return_address - sizeof(int32_t) - strlen(opcode), opcode);
}

uint64_t arch_slot_of_call(struct code code, uint64_t return_address)
{
    static const char call[] = "\xE8";
    static const char call_through_slot[] = "\xFF\x15";
    /* A jump through the slot: plain, after endbr64, and after bnd too. */
    static const char *const stubs[] = {"\xFF\x25", "\xF3\x0F\x1E\xFA\xFF\x25",
                                        "\xF3\x0F\x1E\xFA\xF2\xFF\x25"};
    uint64_t stub = target_of_call(code, return_address, call);
    uint64_t slot = target_of_call(code, return_address, call_through_slot);
    for (size_t i = 0; i < COUNT_OF(stubs) && stub != 0 && slot == 0; i++)
        slot = target_of(code, stub, stubs[i]);
    return slot;
}
