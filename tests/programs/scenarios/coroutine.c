/* By itself, since a program that switches stacks gets a more careful leak scan. */
#include "scenario.h"

#include <ucontext.h>

static void exit_at_once(void)
{
    exit(0);
}

static void switch_holding_a_block(ucontext_t *coroutine)
{
    static ucontext_t here;
    void *volatile block = malloc(10);
    swapcontext(&here, coroutine);
}

SCENARIO(exit_from_a_coroutine)
{
    static ucontext_t coroutine;
    char stack[1 << 17];
    getcontext(&coroutine);
    coroutine.uc_stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
    makecontext(&coroutine, exit_at_once, 0);
    switch_holding_a_block(&coroutine);
}
