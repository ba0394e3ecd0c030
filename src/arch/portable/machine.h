#pragma once

#include "base/compiler.h"

/* Linux keeps to these on most processors, unless it is asked for a higher address. */
enum { ARCH_ADDRESS_BITS = 48 };

#define ARCH_CALLERS_FP() 0

INLINE void arch_prefetch_to_write(const void *address)
{
    __builtin_prefetch(address, 1);
}
