/* Says which port is being built: ARCH_X86_64, ARCH_AARCH64 or neither. The plugin of a cross
 * compiler runs on another processor than its programs, and is told by HEAPGUARD_FOR_AARCH64. */
#pragma once

#if defined(HEAPGUARD_PORTABLE)
#elif defined(__aarch64__) || defined(HEAPGUARD_FOR_AARCH64)
#define ARCH_AARCH64
#elif defined(__x86_64__)
#define ARCH_X86_64
#endif
