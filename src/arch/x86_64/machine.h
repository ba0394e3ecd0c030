#pragma once

#include "base/compiler.h"

#include <sys/platform/x86.h>

/* The kernel maps nothing higher unless it is asked to. */
enum { ARCH_ADDRESS_BITS = 48 };

#define ARCH_CALLERS_SP() ((uintptr_t)__builtin_dwarf_cfa())
#define ARCH_CALLERS_FP() (*(uintptr_t *)__builtin_frame_address(0))

INLINE uintptr_t arch_code_address(uintptr_t word)
{
    return word;
}

/* Processors that lack the instruction take it as one that does nothing. */
INLINE void arch_prefetch_to_write(const void *address)
{
    __asm__("prefetchw (%0)" : : "r"(address));
}

#define ARCH_WIDE __attribute__((target("avx2")))

/* glibc already knows, and cpuid is slow in a virtual machine. */
INLINE bool arch_has_wide_vectors(void)
{
    return CPU_FEATURE_ACTIVE(AVX2);
}
