#include "base/detour.h"

#include <signal.h>

/* makecontext can pass no pointer. */
static THREAD_LOCAL struct detour *starting;

static void arrive(void)
{
    starting->work(starting->argument, &starting->origin);
}

/* Not swapcontext, of which AddressSanitizer prints a warning. */
void detour_take(struct detour *detour)
{
    struct detour *interrupted = starting;
    getcontext(&detour->own);
    detour->own.uc_stack = detour->stack;
    detour->own.uc_link = &detour->origin;
    if (detour->blocks_signals)
        sigfillset(&detour->own.uc_sigmask);
    makecontext(&detour->own, arrive, 0);
    detour->started = false;
    getcontext(&detour->origin);
    if (!detour->started) {
        detour->started = true;
        starting = detour;
        setcontext(&detour->own);
    }
    starting = interrupted;
}
