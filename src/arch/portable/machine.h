#pragma once

#include "base/compiler.h"

/* Linux keeps to these on most processors, unless it is asked for a higher address. */
enum { ARCH_ADDRESS_BITS = 48 };

#define ARCH_CALLERS_SP() ((uintptr_t)__builtin_dwarf_cfa())
#define ARCH_CALLERS_FP() 0

INLINE uintptr_t arch_code_address(uintptr_t word)
{
    return word;
}

INLINE void arch_prefetch_to_write(const void *address)
{
    __builtin_prefetch(address, 1);
}

#define ARCH_WIDE

INLINE bool arch_has_wide_vectors(void)
{
    return false;
}
