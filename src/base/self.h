/* Where heapguard's own code and data lie, even when it is linked into the program itself.
 * mk/library.ld sets the bounds; where objects are linked without it, the ranges are empty. */
#pragma once

#include "base/compiler.h"

#define SELF_BOUND extern const char __attribute__((weak, visibility("hidden")))
SELF_BOUND self_code_start[], self_code_end[], self_state_start[], self_state_end[];

INLINE struct range self_code(void)
{
    return (struct range){(uintptr_t)self_code_start, (uintptr_t)self_code_end};
}

/* Our variables that start as zero, which include all that ever point into the heap. */
INLINE struct range self_state(void)
{
    return (struct range){(uintptr_t)self_state_start, (uintptr_t)self_state_end};
}
