#pragma once

#include "base/compiler.h"

/* A kernel uses from 39 to 48 of them, and more only if it is asked to. */
enum { ARCH_ADDRESS_BITS = 48 };

/* clang's __builtin_dwarf_cfa gives the frame pointer here. */
#ifdef __clang__
#define ARCH_CALLERS_SP() ((uintptr_t)__builtin_sponentry())
#else
#define ARCH_CALLERS_SP() ((uintptr_t)__builtin_dwarf_cfa())
#endif
#define ARCH_CALLERS_FP() (*(uintptr_t *)__builtin_frame_address(0))

/* The instruction is xpaclri. Processors without pointer authentication pass over it. */
INLINE uintptr_t arch_code_address(uintptr_t word)
{
    register uintptr_t link __asm__("x30") = word;
    __asm__("hint 7" : "+r"(link));
    return link;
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
