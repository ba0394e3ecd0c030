/* What has to be inline or constant for each processor. Its folder's machine.h gives:
 *
 *     ARCH_ADDRESS_BITS               the low bits of a pointer that can be part of an address
 *     ARCH_CALLERS_FP()               the frame pointer of the function's caller, or 0
 *     arch_prefetch_to_write(address) takes a line from another core at once, and never faults
 */
#pragma once

#if defined(__x86_64__) && !defined(HEAPGUARD_PORTABLE)
#include "arch/x86_64/machine.h"
#else
#include "arch/portable/machine.h"
#endif
