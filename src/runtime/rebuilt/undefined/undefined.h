/* Reports what the `undefined` option governs in rebuilt code. */
#pragma once

#include "base/compiler.h"

#include <stdatomic.h>

/* Places in the code that need no more reports. One that loses its slot is only slower. */
enum { UNDEFINED_TOLD_SLOTS = 1021 };
extern HIDDEN _Atomic uintptr_t undefined_told[UNDEFINED_TOLD_SLOTS];

INLINE _Atomic uintptr_t *undefined_told_slot(uintptr_t pc)
{
    return &undefined_told[pc % UNDEFINED_TOLD_SLOTS];
}

/* A preserving_work, with the members of struct arithmetic_facts. */
void undefined_arithmetic(uintptr_t left, uintptr_t right, uintptr_t word, uintptr_t pc);
