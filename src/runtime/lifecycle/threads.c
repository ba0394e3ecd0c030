#include "runtime/lifecycle/threads.h"

#include "base/emulation.h"
#include "base/thread.h"
#include "runtime/heap/thread_heap.h"
#include "runtime/leaks/ended.h"
#include "runtime/leaks/holders.h"
#include "runtime/libc/checks.h"
#include "runtime/signals/masks.h"
#include "runtime/signals/signal_stack.h"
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
    thread_heap_end_thread();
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
    /* Memcheck forbids a store below the stack pointer. */
    this_thread.wipes_left = is_under_memcheck() ? 0 : WIPED_CALLS;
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
static int after_collecting(pthread_t thread, int error)
{
    if (error == 0)
        ended_note_collected(thread);
    return error;
}

REPLACE(int, pthread_detach, pthread_t thread)
{
    return after_collecting(thread, REAL(pthread_detach)(thread));
}

#define REPLACE_JOIN(name, parameters, values)                                                     \
    REPLACE(int, name, pthread_t thread, void **result UNPACK parameters)                          \
    {                                                                                              \
        if (result != NULL)                                                                        \
            check_write(#name, result, sizeof *result);                                            \
        void *unwanted = NULL;                                                                     \
        int error = REAL(name)(thread, result != NULL ? result : &unwanted UNPACK values);         \
        holders_discard_thread_result(&unwanted, &CALLER());                                       \
        return after_collecting(thread, error);                                                    \
    }

REPLACE_JOIN(pthread_join, (), ())
REPLACE_JOIN(pthread_tryjoin_np, (), ())
REPLACE_JOIN(pthread_timedjoin_np, (, const struct timespec *limit), (, limit))
REPLACE_JOIN(pthread_clockjoin_np, (, clockid_t clock, const struct timespec *limit),
             (, clock, limit))
