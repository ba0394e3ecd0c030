/* Keeps the marks of real stacks in step with threads, and with frames that are left without a
 * return. Without rebuilt code these do nothing. */
#pragma once

#include "base/compiler.h"

/* Once this_thread.stack is known. */
void thread_stack_start(void);
void thread_stack_end(void);

/* Rebuilt code is about to jump out of its frame. Safe in a signal handler. */
void thread_stack_expect_jump(void);

/* A mark has turned out to be stale: clears it, and those that follow it. */
void thread_stack_clear_stale(uintptr_t address);
