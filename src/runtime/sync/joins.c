/* Joining, detaching and cancelling threads. */
#include "runtime/endings/timeout.h"
#include "runtime/leaks/ended.h"
#include "runtime/leaks/holders.h"
#include "runtime/sync/locking.h"
#include "runtime/threads/misuse.h"
#include "runtime/threads/waits.h"

enum way { DETACH, JOIN, TRY_JOIN, TIMED_JOIN, CLOCK_JOIN };

struct collection {
    enum way way;
    pthread_t handle;
    void **result; /* or NULL */
    const struct timespec *limit;
    clockid_t clock;
};

static int collect(const char *name, struct caller caller, struct collection collection);

REPLACE(int, pthread_detach, pthread_t handle)
{
    return collect("pthread_detach", CALLER(), (struct collection){DETACH, .handle = handle});
}

REPLACE(int, thrd_detach, thrd_t handle)
{
    return c11_result(
        collect("thrd_detach", CALLER(), (struct collection){DETACH, .handle = handle}));
}

REPLACE(int, pthread_join, pthread_t handle, void **result)
{
    return collect("pthread_join", CALLER(), (struct collection){JOIN, handle, .result = result});
}

REPLACE(int, thrd_join, thrd_t handle, int *result)
{
    void *wide = NULL;
    if (result != NULL)
        check_write("thrd_join", result, sizeof *result);
    int error = collect("thrd_join", CALLER(), (struct collection){JOIN, handle, .result = &wide});
    if (error == 0 && result != NULL)
        *result = (int)(uintptr_t)wide;
    return c11_result(error);
}

REPLACE(int, pthread_tryjoin_np, pthread_t handle, void **result)
{
    return collect("pthread_tryjoin_np", CALLER(),
                   (struct collection){TRY_JOIN, handle, .result = result});
}

REPLACE(int, pthread_timedjoin_np, pthread_t handle, void **result, const struct timespec *limit)
{
    return collect("pthread_timedjoin_np", CALLER(),
                   (struct collection){TIMED_JOIN, handle, result, .limit = limit});
}

REPLACE(int, pthread_clockjoin_np, pthread_t handle, void **result, clockid_t clock,
        const struct timespec *limit)
{
    return collect("pthread_clockjoin_np", CALLER(),
                   (struct collection){CLOCK_JOIN, handle, result, limit, clock});
}

/* For a thread that is no longer the program's to join or detach. libc is not asked, as it may have
 * unmapped what the handle points to. */
static int refuse(const char *call, const struct known_thread *thread)
{
    bool was_joined = thread->custody == CUSTODY_JOINED;
    struct thread_state earlier = {registry_origin(thread->collector.number),
                                   was_joined ? ACTIVITY_JOINS : ACTIVITY_DETACHES,
                                   thread->collector.stack, .object = thread->origin.number};
    /* Its attributes detached it. */
    if (thread->collector.stack == STACK_NONE) {
        earlier.origin = registry_origin(thread->origin.creator);
        earlier.stack = thread->origin.stack;
    }
    if (registry_caller() != NULL)
        misuse_report(call, was_joined ? MISUSE_JOINED : MISUSE_DETACHED, NULL, &earlier);
    return was_joined ? ESRCH : EINVAL;
}

static int try_join(void *argument, const struct timespec *limit)
{
    const struct collection *join = argument;
    return REAL(pthread_clockjoin_np)(join->handle, join->result, CLOCK_MONOTONIC, limit);
}

static int call_libc(struct collection *it, struct known_thread *thread, stack_id stack)
{
    switch (it->way) {
    case DETACH:
        return REAL(pthread_detach)(it->handle);
    case TRY_JOIN:
        return REAL(pthread_tryjoin_np)(it->handle, it->result);
    case TIMED_JOIN:
        return REAL(pthread_timedjoin_np)(it->handle, it->result, it->limit);
    case CLOCK_JOIN:
        return REAL(pthread_clockjoin_np)(it->handle, it->result, it->clock, it->limit);
    default:
        return thread != NULL ? waits_poll((struct wait){ACTIVITY_JOINS, stack, .object = thread},
                                           try_join, it)
                              : REAL(pthread_join)(it->handle, it->result);
    }
}

static int collect(const char *name, struct caller caller, struct collection collection)
{
    void *unwanted = NULL;
    if (collection.result != NULL)
        check_write(name, collection.result, sizeof *collection.result);
    else
        collection.result = &unwanted;
    struct known_thread *thread = registry_by_handle(collection.handle);
    if (thread != NULL && thread->custody != CUSTODY_JOINABLE)
        return refuse(name, thread);
    stack_id stack = sync_call_from(name, caller).stack;
    int error = call_libc(&collection, thread, stack);
    if (error != 0)
        return error;
    holders_discard_thread_result(&unwanted, &caller);
    /* Until now, its result could be reached. */
    ended_note_collected(collection.handle);
    registry_collected(thread, collection.way == DETACH ? CUSTODY_DETACHED : CUSTODY_JOINED, stack);
    return 0;
}

/* Its cleanup handlers come after the call. */
REPLACE(int, pthread_cancel, pthread_t handle)
{
    struct known_thread *thread = registry_by_handle(handle);
    if (thread != NULL) {
        thread->is_cancelled = true;
        clocks_pass(own_clocks, &thread->clocks);
    }
    int error = REAL(pthread_cancel)(handle);
    timeout_after_cancel();
    return error;
}
