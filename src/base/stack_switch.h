/* Runs a function on a stack of our own, as the program's may be a signal handler's or a
 * coroutine's, and nearly full. */
#pragma once

#include "base/compiler.h"

#include <ucontext.h>

/* `origin` is where the thread left its own stack, to unwind from. */
typedef void stack_switch_work(void *argument, const ucontext_t *origin);

/* Too large for such a stack: make it static, under a lock. The caller sets the first four. */
struct stack_switch {
    stack_switch_work *work;
    void *argument;
    stack_t stack;
    bool blocks_signals;
    volatile bool started;
    ucontext_t origin, own;
};

void stack_switch_run(struct stack_switch *stack_switch);
