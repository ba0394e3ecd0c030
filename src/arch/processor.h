/* Says which port is being built: ARCH_X86_64, ARCH_AARCH64 or neither. The plugin of a cross
 * compiler runs on another processor than its programs, and is told by HEAPGUARD_FOR_AARCH64. */
#pragma once

#if defined(HEAPGUARD_PORTABLE)
#elif defined(__aarch64__) || defined(HEAPGUARD_FOR_AARCH64)
#define ARCH_AARCH64
#elif defined(__x86_64__)
#define ARCH_X86_64
#endif

/* Whether dividing an integer by zero is known to raise SIGFPE. */
#ifdef ARCH_X86_64
#define ARCH_DIVISION_FAULTS 1
#else
#define ARCH_DIVISION_FAULTS 0
#endif
