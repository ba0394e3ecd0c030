/* Holds every lock across fork, so that the child finds none taken and nothing half changed. */
#include "base/options.h"
#include "base/pages.h"
#include "base/thread.h"
#include "runtime/arena/malloc_arena.h"
#include "runtime/heap/lane.h"
#include "runtime/hooks/numbers.h"
#include "runtime/hooks/observers.h"
#include "runtime/hooks/start.h"
#include "runtime/libc/real.h"
#include "runtime/report/report.h"

#include <pthread.h>
#include <unistd.h>

/* glibc's lock on the list of streams. */
void _IO_list_lock(void);
void _IO_list_unlock(void);
void _IO_list_resetlock(void);

static THREAD_LOCAL bool forked_while_busy;

static void before_fork(void)
{
    /* fork takes this lock after ours, but a thread that holds it may be waiting for a stream whose
     * holder is in malloc. Taking it first keeps the order. */
    _IO_list_lock();
    forked_while_busy = thread_enter();
    /* From a signal handler that interrupted us, some of the locks are this thread's already. */
    if (forked_while_busy)
        return;
    report_lock();
    lock_take(&observers_lock);
    if (options.arena != 0)
        malloc_arena_lock();
    world_take();
    trace_lock();
    lock_take(&pages_lock);
}

static void release_locks(bool in_child)
{
    if (forked_while_busy)
        return;
    lock_release(&pages_lock);
    trace_unlock();
    world_release();
    if (options.arena != 0)
        malloc_arena_unlock();
    lock_release(&observers_lock);
    report_unlock(in_child);
    thread_leave(false);
}

static void in_parent(void)
{
    release_locks(false);
    _IO_list_unlock();
}

static void in_child(void)
{
    release_locks(true);
    hooks_process = getpid();
    numbers_after_fork();
    observers_after_fork();
    _IO_list_resetlock();
}

void fork_start(void)
{
    pthread_atfork(before_fork, in_parent, in_child);
}

/* Handlers that were registered first run last before a fork, and first after it. Ours must, since
 * anyone else's may allocate; so a library that gets here before our constructor starts us. */
REPLACE(int, __register_atfork, void (*prepare)(void), void (*parent)(void), void (*child)(void),
        void *module)
{
    bool was_busy = thread_enter();
    if (!was_busy)
        hooks_start(0);
    thread_leave(was_busy);
    return REAL(__register_atfork)(prepare, parent, child, module);
}
