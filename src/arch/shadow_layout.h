/* Where rebuilt code looks for the mark of an address: (address >> SHADOW_SCALE) + SHADOW_OFFSET.
 * Programs carry these numbers, so they can never change. */
#pragma once

#include "arch/processor.h"

#define SHADOW_SCALE 3

#if defined(__x86_64__) && !defined(ARCH_AARCH64)
/* The largest that fits in an instruction, and above a program that is not position-independent. */
#define SHADOW_OFFSET 0x7fff8000
#else
/* With any width from 39 bits on, the marks then end below where Linux loads a program. */
#define SHADOW_OFFSET 0x1000000000
#endif
