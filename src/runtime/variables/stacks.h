/* Keeps the marks of real stacks in step with threads, and with frames that are left without a
 * return. Without rebuilt code these do nothing. */
#pragma once

#include "base/compiler.h"

/* Once this_thread.stack is known. */
void stacks_start_thread(void);
void stacks_end_thread(void);

/* Rebuilt code is about to jump out of its frame. Safe in a signal handler. */
void stacks_expect_jump(void);

/* A mark has turned out to be stale: clears it, and those that follow it. */
void stacks_clear_stale(uintptr_t address);
