/* What has to be inline or constant for each processor. Its folder's machine.h gives:
 *
 *     ARCH_ADDRESS_BITS               the low bits of a pointer that can be part of an address
 *     ARCH_CALLERS_SP()               the stack pointer of the function's caller
 *     ARCH_CALLERS_FP()               its frame pointer, or 0
 *     arch_code_address(word)         a saved return address, less any signature in its top bits
 *     arch_prefetch_to_write(address) takes a line from another core at once, and never faults
 *     ARCH_WIDE                       lets a function use vectors of 32 bytes
 *     arch_has_wide_vectors()         whether such a function may be called
 */
#pragma once

#include "arch/processor.h"

#if defined(ARCH_X86_64)
#include "arch/x86_64/machine.h"
#elif defined(ARCH_AARCH64)
#include "arch/aarch64/machine.h"
#else
#include "arch/portable/machine.h"
#endif
