#include "runtime/rebuilt/leaks/tracked.h"

#include "base/thread.h"
#include "runtime/leaks/holders.h"

/* Saving every register takes about this long. */
enum { STEPS_TO_COME_HERE = 24 };

static void note(uintptr_t first, uintptr_t second, const struct tracked_call *call)
{
    struct drop_event event = {.drop.site = call->site, .caller = &call->caller};
    if (call->site != NULL)
        event.drop.cause = (enum loss_cause)call->site->cause;
    struct range bytes = {first, first + second};
    switch (call->change) {
    case TRACKED_ASSIGN:
        holders_assign(first, second, event);
        break;
    case TRACKED_REPLACE:
        holders_replace(first, second, event);
        break;
    case TRACKED_VACATE:
        holders_vacate(bytes, event);
        break;
    case TRACKED_OCCUPY:
        holders_occupy(bytes);
        break;
    case TRACKED_RETURN:
        holders_return(first);
        break;
    case TRACKED_RETURN_BYTES:
        holders_return_bytes(bytes);
        break;
    case TRACKED_DISCARD:
        holders_discard(first, event);
        break;
    case TRACKED_GIVE_TO_THREAD:
        holders_give_to_thread(first);
        break;
    case TRACKED_ESCAPE:
        holders_escape(first);
        break;
    }
}

void tracked_note(uintptr_t first, uintptr_t second, uintptr_t call, uintptr_t unused)
{
    (void)unused;
    bool was_busy = thread_enter();
    if (!was_busy) {
        note(first, second, (const struct tracked_call *)call);
        history_spend(STEPS_TO_COME_HERE);
    }
    thread_leave(was_busy);
}
