#include "base/thread.h"

#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

extern void *__libc_stack_end;

/* Under `ulimit -s unlimited`, how much of the main stack we count on being the stack. */
#define UNLIMITED_STACK GIB

THREAD_LOCAL struct thread this_thread;
_Atomic uint32_t thread_stamp;

static struct range main_stack(void)
{
    struct rlimit limit = {.rlim_cur = UNLIMITED_STACK};
    getrlimit(RLIMIT_STACK, &limit);
    uintptr_t end = (uintptr_t)__libc_stack_end;
    return (struct range){end - min_size(limit.rlim_cur, UNLIMITED_STACK), end};
}

void thread_find_stack(void)
{
    if (this_thread.stack.end != 0)
        return;
    /* For the main thread, pthread_getattr_np would read /proc. */
    if (gettid() == getpid() && range_holds(main_stack(), (uintptr_t)__builtin_frame_address(0))) {
        this_thread.stack = main_stack();
        return;
    }
    pthread_attr_t attributes;
    if (pthread_getattr_np(pthread_self(), &attributes) != 0)
        return;
    void *start = NULL;
    size_t size = 0;
    if (pthread_attr_getstack(&attributes, &start, &size) == 0)
        this_thread.stack = (struct range){(uintptr_t)start, (uintptr_t)start + size};
    pthread_attr_destroy(&attributes);
}
