/* One-time initialisation. */
#include "runtime/sync/locking.h"

struct once {
    pthread_once_t *flag;
    void (*routine)(void);
};

static THREAD_LOCAL struct once current;

/* After a cancellation or an exception, the next thread runs the routine again. Those ends pass
 * unseen, so a second run ends the search for races. */
static void run_routine(void)
{
    enum { FLAGS_REMEMBERED = 64 };
    static pthread_once_t *_Atomic unfinished[FLAGS_REMEMBERED];
    struct once once = current;
    pthread_once_t *_Atomic *note =
        &unfinished[(uintptr_t)once.flag / sizeof *once.flag % FLAGS_REMEMBERED];
    if (atomic_exchange(note, once.flag) == once.flag)
        clocks_order_accesses = false;
    once.routine();
    *note = NULL;
    clocks_release((uintptr_t)once.flag);
}

REPLACE(int, pthread_once, pthread_once_t *flag, void (*routine)(void))
{
    if (this_thread.busy)
        return REAL(pthread_once)(flag, routine);
    current = (struct once){flag, routine};
    int error = REAL(pthread_once)(flag, run_routine);
    clocks_acquire((uintptr_t)flag);
    return error;
}

REPLACE(void, call_once, pthread_once_t *flag, void (*routine)(void))
{
    current = (struct once){flag, routine};
    REAL(call_once)(flag, run_routine);
    clocks_acquire((uintptr_t)flag);
}
