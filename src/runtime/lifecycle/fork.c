#include "runtime/lifecycle/fork.h"

#include "base/pages.h"
#include "base/thread.h"
#include "base/waiting.h"
#include "runtime/endings/timeout.h"
#include "runtime/heap/inherited.h"
#include "runtime/joint/joint.h"
#include "runtime/report/process.h"
#include "runtime/report/report.h"
#include "runtime/stats/numbers.h"
#include "runtime/stats/observers.h"
#include "runtime/threads/lock_order.h"

#include <pthread.h>
#include <unistd.h>

/* glibc's lock on the list of streams. */
void _IO_list_lock(void);
void _IO_list_unlock(void);
void _IO_list_resetlock(void);

/* Which locks the fork under way has taken. */
enum holding { HOLDING_NONE, HOLDING_STREAMS, HOLDING_ALL };
static THREAD_LOCAL enum holding holding;

static void before_fork(void)
{
    if (!this_thread.busy)
        waiting_prepare();
    /* Each page that is written after a fork has to be copied, so a lone thread takes none. */
    holding = __libc_single_threaded ? HOLDING_NONE : HOLDING_STREAMS;
    if (holding == HOLDING_NONE)
        return;
    /* fork takes this lock after ours, but a thread that holds it may be waiting for a stream whose
     * holder is in malloc. Taking it first keeps the order. */
    _IO_list_lock();
    /* From a signal handler that interrupted us, some of the locks are this thread's already. */
    if (thread_enter())
        return;
    holding = HOLDING_ALL;
    report_lock();
    lock_acquire(&observers_lock);
    allocator->lock();
    trace_lock();
    lock_acquire(&pages_lock);
}

static void release_locks(void)
{
    lock_release(&pages_lock);
    trace_unlock();
    allocator->unlock();
    lock_release(&observers_lock);
    report_unlock(false);
    thread_leave(false);
}

static void in_parent(void)
{
    if (holding == HOLDING_ALL)
        release_locks();
    if (holding != HOLDING_NONE)
        _IO_list_unlock();
    inherited_after_fork(false);
}

static void in_child(void)
{
    if (holding == HOLDING_ALL)
        release_locks();
    if (holding != HOLDING_NONE)
        _IO_list_resetlock();
    if (!this_thread.busy)
        report_unlock(true);
    process_id = getpid();
    inherited_after_fork(true);
    numbers_after_fork();
    observers_after_fork();
    timeout_after_fork();
    registry_after_fork();
    lock_order_after_fork();
}

void fork_start(void)
{
    pthread_atfork(before_fork, in_parent, in_child);
}
