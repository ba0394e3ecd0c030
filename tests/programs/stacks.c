/* Linked with src/runtime/trace, it holds each fast capture equal to what libunwind finds by
 * itself. Built with -DPLUGIN=N, it is a library whose frame has another size for each N. */
#define UNW_LOCAL_ONLY
#include <libunwind.h>

#include <alloca.h>
#include <assert.h>
#include <dlfcn.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#define NOT_INLINED __attribute__((noinline))

#ifdef PLUGIN
int call_back(void (*function)(void))
{
    volatile char frame[PLUGIN * 1024];
    frame[0] = 1;
    function();
    return frame[0];
}
#else
#include "base/options.h"
#include "base/thread.h"
#include "runtime/trace/trace.h"

static _Atomic long compared;

static NOT_INLINED void compare(void)
{
    struct stack fast = trace_stack(trace_capture(&CALLER()));
    unw_context_t context;
    unw_cursor_t cursor;
    unw_getcontext(&context);
    unw_init_local(&cursor, &context);
    size_t count = 0;
    bool at_signal = false;
    for (unw_word_t pc; count < options.frames && unw_step(&cursor) > 0; count++) {
        unw_get_reg(&cursor, UNW_REG_IP, &pc);
        /* An interrupted instruction is stored as if it were a call. On arm64, libunwind's
         * signal frame is the one before it. */
        bool after_signal = at_signal;
        at_signal = unw_is_signal_frame(&cursor) > 0;
        assert(count < fast.count && fast.pcs[count] - pc <= (at_signal || after_signal));
    }
    assert(count == fast.count);
    compared++;
}

static int by_comparing(const void *a, const void *b)
{
    compare();
    return 0;
}

static volatile int sink;
static void wander(unsigned path, int depth);

/* Two frames of one size, so that different stacks share a stack pointer. */
static NOT_INLINED void left(unsigned path, int depth)
{
    wander(path, depth);
    sink = 1;
}

static NOT_INLINED void right(unsigned path, int depth)
{
    wander(path, depth);
    sink = 2;
}

static NOT_INLINED void stretchy(unsigned path, int depth)
{
    *(volatile char *)alloca(16 + path % 3 * 16) = 1;
    wander(path / 3, depth);
    sink = 3;
}

static NOT_INLINED void realigned(unsigned path, int depth)
{
    _Alignas(64) volatile char aligned[64];
    *(volatile char *)alloca(1 + path % 2) = aligned[0] = 1;
    wander(path, depth);
    sink = 4;
}

static NOT_INLINED void wander(unsigned path, int depth)
{
    static void (*const ways[])(unsigned, int) = {left, right,    left,     right,
                                                  left, stretchy, stretchy, realigned};
    if (depth > 0)
        ways[path % 8](path / 8, depth - 1);
    else if (path % 16 == 1)
        qsort((int[2]){0}, 2, sizeof(int), by_comparing);
    else
        compare();
    sink = 0;
}

static void *wander_about(void *know_stack)
{
    unsigned seed = 1;
    if (know_stack)
        thread_find_stack();
    for (int i = 0; i < 3000; i++)
        wander(rand_r(&seed), i % 16 == 0 ? 8 : i % 4);
    trace_end_thread();
    return NULL;
}

static void on_signal(int signal)
{
    compare();
    sink = 5;
}

int main(int argc, char **argv)
{
    options_load();
    arch_start();
    thread_find_stack();
    unw_set_caching_policy(unw_local_addr_space, UNW_CACHE_NONE);
    for (int i = 1; i < argc; i++) {
        void *plugin = dlopen(argv[i], RTLD_NOW);
        int (*call_back)(void (*)(void)) = dlsym(plugin, "call_back");
        for (int round = 0; round < 600; round++)
            call_back(compare);
        dlclose(plugin);
        trace_notice_free(plugin); /* as the hooks do */
    }
    signal(SIGUSR1, on_signal);
    raise(SIGUSR1);
    pthread_t threads[2];
    pthread_create(&threads[0], NULL, wander_about, threads);
    pthread_create(&threads[1], NULL, wander_about, NULL);
    wander_about(threads);
    pthread_join(threads[0], NULL);
    pthread_join(threads[1], NULL);
    printf("%ld\n", compared);
}
#endif
