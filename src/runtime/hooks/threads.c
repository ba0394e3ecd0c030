#include "runtime/hooks/threads.h"

#include "base/thread.h"
#include "runtime/heap/lane.h"
#include "runtime/hooks/masks.h"
#include "runtime/hooks/signal_stack.h"
#include "runtime/leaks/ended.h"
#include "runtime/libc/real.h"
#include "runtime/variables/thread_stack.h"

#include <pthread.h>

/* Enough for a whole exercise, at under a millisecond in all. */
enum { WIPED_CALLS = 16384 };

static pthread_key_t ending;
static THREAD_LOCAL bool stack_is_libcs;

static void end_thread(void *unused)
{
    (void)unused;
    bool was_busy = thread_enter();
    signal_stack_take_back();
    thread_stack_end();
    trace_end_thread();
    lane_end_thread();
    if (stack_is_libcs)
        ended_note_end();
    thread_leave(was_busy);
}

static void start_thread(void)
{
    thread_find_stack();
    thread_stack_start();
    signal_stack_give();
    masks_hide();
    this_thread.wipes_left = WIPED_CALLS;
    ended_note_start();
}

void threads_start(void)
{
    pthread_key_create(&ending, end_thread);
    start_thread();
}

void threads_begin(bool on_libcs_stack)
{
    thread_enter();
    start_thread();
    stack_is_libcs = on_libcs_stack;
    pthread_setspecific(ending, &ending);
    thread_leave(false);
}

/* A thread's result can be reached until it is joined or detached. */
#define REPLACE_COLLECTOR(name, parameters, values)                                                \
    REPLACE(int, name, pthread_t thread UNPACK parameters)                                         \
    {                                                                                              \
        int error = REAL(name)(thread UNPACK values);                                              \
        if (error == 0)                                                                            \
            ended_note_collected(thread);                                                          \
        return error;                                                                              \
    }

REPLACE_COLLECTOR(pthread_detach, (), ())
REPLACE_COLLECTOR(pthread_join, (, void **result), (, result))
REPLACE_COLLECTOR(pthread_tryjoin_np, (, void **result), (, result))
REPLACE_COLLECTOR(pthread_timedjoin_np, (, void **result, const struct timespec *limit),
                  (, result, limit))
REPLACE_COLLECTOR(pthread_clockjoin_np,
                  (, void **result, clockid_t clock, const struct timespec *limit),
                  (, result, clock, limit))
