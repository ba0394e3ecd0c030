/* Red zones make frames larger, so a recursion that fits the stack without them might not with
 * them. These make up for it. */
#pragma once

#include "base/compiler.h"

/* Gives later threads a larger stack by default, unless address space is limited. Call it once. */
void depth_enlarge_thread_stacks(void);

/* Undoes that, for a program that is about to limit its own address space. */
void depth_restore_thread_stacks(void);

/* For a fault at `address`: if the main thread has just run out of stack by calls, and for the
 * first time, adds to its stack and returns true. Keeps errno. */
bool depth_extend_stack(uintptr_t address, uintptr_t sp);
