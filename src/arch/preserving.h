/* Calls that change no register but the flags, so that rebuilt code loses nothing by having one in
 * a cold corner of each loop. Where the processor has no port, they are ordinary calls. */
#pragma once

#include "arch/processor.h"

#include <stdint.h>

typedef void preserving_work(uintptr_t first, uintptr_t second, uintptr_t third, uintptr_t fourth);

#if defined(ARCH_X86_64)

/* For the plugin: the instruction, given the function's name; the constraints that put each
 * argument where the function expects it; and for the driver, the flag that makes it safe. */
#define PRESERVING_CALL "call {*%s@GOTPCREL(%%%%rip)|[QWORD PTR %s@GOTPCREL[rip]]}"
#define PRESERVING_ARGUMENTS "D", "S", "d", "c"
#define PRESERVING_FLAG "-mno-red-zone"

/* The file that defines such a function needs -mgeneral-regs-only. Its stack may be misaligned,
 * and it may call nothing but preserving_call, not even memset. It must leave errno alone. */
#define PRESERVES_REGISTERS __attribute__((no_caller_saved_registers))

/* Saves every register, which takes some 100 ns, and calls an ordinary function. */
#ifndef __cplusplus
PRESERVES_REGISTERS void preserving_call(uintptr_t first, uintptr_t second, uintptr_t third,
                                         uintptr_t fourth, preserving_work *work);
#endif

#else
#define PRESERVES_REGISTERS
#define preserving_call(first, second, third, fourth, work) (work)(first, second, third, fourth)
#endif
