/* A task that clone starts in the same memory shares its parent's thread-local variables, or has
 * some that libc did not make. Neither of the two can then have state of its own there. */
#include "runtime/libc/real.h"
#include "runtime/threads/registry.h"
#include "runtime/variables/fake_stack.h"

#include <sched.h>
#include <stdarg.h>

REPLACE(int, clone, int (*function)(void *), void *stack, int flags, void *argument, ...)
{
    /* As libc does, it passes on the last three whether they were given or not. */
    va_list rest;
    va_start(rest, argument);
    pid_t *parents_id = va_arg(rest, pid_t *);
    void *storage = va_arg(rest, void *);
    pid_t *childs_id = va_arg(rest, pid_t *);
    va_end(rest);
    if ((flags & (CLONE_VM | CLONE_VFORK)) == CLONE_VM) {
        fake_stack_give_up();
        registry_abandon();
        clocks_order_accesses = false;
    }
    return REAL(clone)(function, stack, flags, argument, parents_id, storage, childs_id);
}
