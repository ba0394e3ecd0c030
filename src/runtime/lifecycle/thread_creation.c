/* Leads each new thread through threads.h, before it runs the program's function. */
#include "base/thread.h"
#include "runtime/libc/checks.h"
#include "runtime/lifecycle/start.h"
#include "runtime/lifecycle/threads.h"
#include "runtime/signals/masks.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <threads.h>

struct start {
    void *(*posix_function)(void *);
    thrd_start_t c11_function;
    void *argument;
    bool stack_is_libcs;
};

/* As one of heapguard's own blocks, it also keeps the argument reachable meanwhile. */
static struct start *pack(struct start start)
{
    runtime_start_if_idle();
    bool was_busy = thread_enter();
    struct start *packed = malloc(sizeof *packed);
    if (packed != NULL)
        *packed = start;
    thread_leave(was_busy);
    return packed;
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
    threads_begin(start.stack_is_libcs);
    discard(packed);
    errno = saved_errno;
    return start;
}

static void *run_posix_thread(void *packed)
{
    struct start start = unpack_in_new_thread(packed);
    return start.posix_function(start.argument);
}

static int run_c11_thread(void *packed)
{
    struct start start = unpack_in_new_thread(packed);
    return start.c11_function(start.argument);
}

static bool gives_a_stack(const pthread_attr_t *attributes)
{
    void *start = NULL;
    size_t size = 0;
    /* glibc keeps the stack's top, which is 0 when none was given. */
    return attributes != NULL && pthread_attr_getstack(attributes, &start, &size) == 0 &&
           (uintptr_t)start + size != 0 && start != NULL;
}

REPLACE(int, pthread_create, pthread_t *thread, const pthread_attr_t *attributes,
        void *(*function)(void *), void *argument)
{
    check_write("pthread_create", thread, sizeof *thread);
    /* As from `work(job)` in place of `work`. It crashes here, where the report can show the line.
     */
    if (function == NULL)
        *(void *volatile *)&argument =
            function(argument); // NOLINT(clang-analyzer-core.CallAndMessage)
    struct start *packed =
        pack((struct start){function, NULL, argument, !gives_a_stack(attributes)});
    if (packed == NULL)
        return EAGAIN;
    bool revealed = masks_reveal();
    int error = REAL(pthread_create)(thread, attributes, run_posix_thread, packed);
    if (revealed)
        masks_hide();
    if (error != 0)
        discard(packed);
    return error;
}

REPLACE(int, thrd_create, thrd_t *thread, thrd_start_t function, void *argument)
{
    struct start *packed = pack((struct start){NULL, function, argument, true});
    if (packed == NULL)
        return thrd_nomem;
    bool revealed = masks_reveal();
    int result = REAL(thrd_create)(thread, run_c11_thread, packed);
    if (revealed)
        masks_hide();
    if (result != thrd_success)
        discard(packed);
    return result;
}
