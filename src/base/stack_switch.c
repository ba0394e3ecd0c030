#include "base/stack_switch.h"

#include <signal.h>

/* makecontext can pass no pointer. */
static THREAD_LOCAL struct stack_switch *starting;

static void arrive(void)
{
    starting->work(starting->argument, &starting->origin);
}

/* Not swapcontext, of which AddressSanitizer prints a warning. */
void stack_switch_run(struct stack_switch *stack_switch)
{
    struct stack_switch *interrupted = starting;
    getcontext(&stack_switch->own);
    stack_switch->own.uc_stack = stack_switch->stack;
    stack_switch->own.uc_link = &stack_switch->origin;
    if (stack_switch->blocks_signals)
        sigfillset(&stack_switch->own.uc_sigmask);
    makecontext(&stack_switch->own, arrive, 0);
    stack_switch->started = false;
    getcontext(&stack_switch->origin);
    if (!stack_switch->started) {
        stack_switch->started = true;
        starting = stack_switch;
        setcontext(&stack_switch->own);
    }
    starting = interrupted;
}
