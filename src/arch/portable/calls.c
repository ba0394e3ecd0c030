#include "arch/calls.h"

uint64_t arch_slot_of_call(struct code code, uint64_t return_address)
{
    (void)code, (void)return_address;
    return 0;
}
