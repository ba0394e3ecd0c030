/* Where rebuilt code looks for the mark of an address: (address >> SHADOW_SCALE) + SHADOW_OFFSET.
 * Programs carry these numbers, so they can never change. */
#pragma once

#define SHADOW_SCALE 3

#if defined(__x86_64__)
/* The largest that fits in an instruction, and above a program that is not position-independent. */
#define SHADOW_OFFSET 0x7fff8000
#else
#define SHADOW_OFFSET 0x1000000000
#endif
