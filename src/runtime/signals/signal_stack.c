#include "runtime/signals/signal_stack.h"

#include "base/pages.h"
#include "base/thread.h"

#include <signal.h>

#define SMALLEST_SIGNAL_STACK (128 * KIB)
#define LARGEST_SIGNAL_STACK (8 * MIB)

static THREAD_LOCAL stack_t signal_stack;

/* A handler that asks for an alternate stack and sets none counts on the thread's own, and gets
 * ours. So that is as large, unless address space is short. */
static size_t signal_stack_bytes(void)
{
    size_t like_own = pages_address_limit() == SIZE_MAX ? range_length(this_thread.stack) : 0;
    return max_size(min_size(like_own, LARGEST_SIGNAL_STACK), SMALLEST_SIGNAL_STACK);
}

void signal_stack_give(void)
{
    stack_t current;
    if (sigaltstack(NULL, &current) != 0 || !(current.ss_flags & SS_DISABLE))
        return;
    signal_stack.ss_size = signal_stack_bytes();
    signal_stack.ss_sp = pages_map(signal_stack.ss_size);
    if (signal_stack.ss_sp != NULL)
        sigaltstack(&signal_stack, NULL);
}

void signal_stack_take_back(void)
{
    stack_t current;
    if (signal_stack.ss_sp == NULL || sigaltstack(NULL, &current) != 0)
        return;
    if (current.ss_sp != signal_stack.ss_sp ||
        sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL) == 0)
        pages_unmap(signal_stack.ss_sp, signal_stack.ss_size);
    signal_stack.ss_sp = NULL;
}
