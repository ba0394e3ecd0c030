/* Leads each new thread through threads.h, before it runs the program's function. */
#include "base/thread.h"
#include "runtime/lifecycle/start.h"
#include "runtime/lifecycle/threads.h"
#include "runtime/races/sampling.h"
#include "runtime/signals/masks.h"
#include "runtime/sync/locking.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <threads.h>

struct start {
    void *(*posix_function)(void *);
    thrd_start_t c11_function;
    void *argument;
    bool stack_is_libcs;
    struct known_thread *thread;
};

/* As one of heapguard's own blocks, it also keeps the argument reachable meanwhile. */
static struct start *pack(struct start start)
{
    bool was_busy = thread_enter();
    struct start *packed = malloc(sizeof *packed);
    if (packed != NULL)
        *packed = start;
    thread_leave(was_busy);
    return packed;
}

static struct known_thread *prepare(struct caller caller, uintptr_t function, void *argument,
                                    enum custody custody)
{
    runtime_start_if_idle();
    struct thread_origin origin = {.stack = sync_call_from(NULL, caller).stack,
                                   .function = function,
                                   .argument = (uintptr_t)argument};
    struct known_thread *thread = registry_prepare(origin, custody);
    sampling_before_creation();
    return thread;
}

static void discard(struct start *packed)
{
    bool was_busy = thread_enter();
    free(packed);
    thread_leave(was_busy);
}

static struct start unpack_in_new_thread(struct start *packed)
{
    int saved_errno = errno;
    struct start start = *packed;
    threads_begin(start.thread, start.stack_is_libcs);
    discard(packed);
    errno = saved_errno;
    return start;
}

static void *run_thread(void *packed)
{
    struct start start = unpack_in_new_thread(packed);
    if (start.posix_function != NULL)
        return start.posix_function(start.argument);
    return (void *)(uintptr_t)start.c11_function(start.argument);
}

static bool gives_a_stack(const pthread_attr_t *attributes)
{
    void *start = NULL;
    size_t size = 0;
    /* glibc keeps the stack's top, which is 0 when none was given. */
    return attributes != NULL && pthread_attr_getstack(attributes, &start, &size) == 0 &&
           (uintptr_t)start + size != 0 && start != NULL;
}

static enum custody custody_by(const pthread_attr_t *attributes)
{
    int state = PTHREAD_CREATE_JOINABLE;
    if (attributes != NULL)
        pthread_attr_getdetachstate(attributes, &state);
    return state == PTHREAD_CREATE_DETACHED ? CUSTODY_DETACHED : CUSTODY_JOINABLE;
}

static int create(pthread_t *handle, const pthread_attr_t *attributes, struct start start);

REPLACE(int, pthread_create, pthread_t *thread, const pthread_attr_t *attributes,
        void *(*function)(void *), void *argument)
{
    check_write("pthread_create", thread, sizeof *thread);
    /* As from `work(job)` in place of `work`. It crashes here, where the report can show the line.
     */
    if (function == NULL)
        *(void *volatile *)&argument =
            function(argument); // NOLINT(clang-analyzer-core.CallAndMessage)
    struct known_thread *known =
        prepare(CALLER(), (uintptr_t)function, argument, custody_by(attributes));
    return create(
        thread, attributes,
        (struct start){function, NULL, argument, !gives_a_stack(attributes), .thread = known});
}

REPLACE(int, thrd_create, thrd_t *thread, thrd_start_t function, void *argument)
{
    check_write("thrd_create", thread, sizeof *thread);
    struct known_thread *known = prepare(CALLER(), (uintptr_t)function, argument, CUSTODY_JOINABLE);
    return c11_result(
        create(thread, NULL, (struct start){NULL, function, argument, true, .thread = known}));
}

static int create(pthread_t *handle, const pthread_attr_t *attributes, struct start start)
{
    struct start *packed = pack(start);
    bool revealed = masks_reveal();
    int error =
        packed != NULL ? REAL(pthread_create)(handle, attributes, run_thread, packed) : EAGAIN;
    if (revealed)
        masks_hide();
    if (error != 0)
        discard(packed);
    registry_created(start.thread, error == 0 ? handle : NULL);
    return error;
}
