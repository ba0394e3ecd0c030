#include "runtime/lifecycle/threads.h"

#include "base/emulation.h"
#include "base/thread.h"
#include "runtime/heap/thread_heap.h"
#include "runtime/leaks/ended.h"
#include "runtime/races/checks.h"
#include "runtime/races/sampling.h"
#include "runtime/races/unseen.h"
#include "runtime/report/report.h"
#include "runtime/signals/masks.h"
#include "runtime/signals/signal_stack.h"
#include "runtime/stats/stats.h"
#include "runtime/threads/owners.h"
#include "runtime/threads/waits.h"
#include "runtime/variables/thread_stack.h"

#include <limits.h>
#include <pthread.h>

/* Enough for a whole exercise, at under a millisecond in all. */
enum { WIPED_CALLS = 16384 };

static pthread_key_t ending, leaving;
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

/* The program's own destructors may lock and post, so this waits for libc's last round of them. */
static void leave_registry(void *round)
{
    if ((uintptr_t)round < PTHREAD_DESTRUCTOR_ITERATIONS) {
        pthread_setspecific(leaving, (void *)((uintptr_t)round + 1));
        return;
    }
    bool was_busy = thread_enter();
    sampling_end_thread();
    thread_leave(was_busy);
    registry_end();
    waits_watch_the_rest();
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
    pthread_setspecific(leaving, (void *)1);
}

static void name_owners(struct finding *finding)
{
    owners_complete(finding);
    checks_look_behind(finding);
}

void threads_start(void)
{
    pthread_key_create(&ending, end_thread);
    pthread_key_create(&leaving, leave_registry);
    start_thread();
    registry_start();
    report_name_owners(name_owners);
    stats_add_note = unseen_add_note;
}

void threads_begin(struct known_thread *thread, bool on_libcs_stack)
{
    thread_enter();
    start_thread();
    registry_begin(thread);
    sampling_begin_thread();
    stack_is_libcs = on_libcs_stack;
    pthread_setspecific(ending, &ending);
    thread_leave(false);
}
