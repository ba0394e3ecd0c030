/* Programs that take away what a report needs: descriptors, stderr, or a sound stack. */
#include "scenario.h"

#include <dlfcn.h>
#include <sys/resource.h>
#include <ucontext.h>

static void free_twice_if_wrong(void)
{
    char *block = malloc(1);
    free(block);
    if (wrong)
        free(block);
}

SCENARIO(first_open_gives_three)
{
    free(malloc(1));
    assert(open("/dev/null", O_RDONLY) == 3 && open("/dev/null", O_RDONLY) == 4);
    assert(dlerror() == NULL);
}

SCENARIO(every_descriptor_replaced)
{
    closefrom(3);
    int data = open("data", O_RDWR | O_CREAT, 0600);
    for (int descriptor = 4; descriptor < 1000; descriptor++)
        dup2(data, descriptor);
    free(strdup("a new stack to unwind"));
    for (int descriptor = 3; descriptor < 1000; descriptor++)
        assert(lseek(descriptor, 0, SEEK_END) == 0);
    free_twice_if_wrong();
}

SCENARIO(descriptors_used_up)
{
    setrlimit(RLIMIT_NOFILE, &(struct rlimit){20, 20});
    while (open("/dev/null", O_RDONLY) >= 0)
        continue;
    static void *reachable;
    reachable = malloc(1);
    free_twice_if_wrong();
}

SCENARIO(stderr_closed_and_reused)
{
    fclose(stderr);
    assert(open("data", O_WRONLY | O_CREAT, 0600) == 2);
    free_twice_if_wrong();
}

static void allocate_under_smashed_frame(uintptr_t junk)
{
    uintptr_t *frame = __builtin_frame_address(0), saved[2] = {frame[0], frame[1]};
    frame[0] = junk;
    free(malloc(1));
    frame[1] = junk;
    free_twice_if_wrong();
    memcpy(frame, saved, sizeof saved);
}

SCENARIO(smashed_stack)
{
    uintptr_t junk[] = {0x4141414141414141,
                        0,
                        8,
                        -8,
                        (uintptr_t)&sink,
                        (uintptr_t)junk,
                        (uintptr_t)junk + (1 << 20),
                        (uintptr_t)malloc};
    for (int i = 0; i < 8; i++)
        allocate_under_smashed_frame(junk[i]);
}

SCENARIO(coroutine_on_the_heap)
{
    static ucontext_t here, coroutine;
    getcontext(&coroutine);
    coroutine.uc_stack = (stack_t){.ss_sp = malloc(1 << 15), .ss_size = 1 << 15};
    coroutine.uc_link = &here;
    makecontext(&coroutine, free_twice_if_wrong, 0);
    swapcontext(&here, &coroutine);
    free(coroutine.uc_stack.ss_sp);
}

static void exit_quietly(void)
{
    exit(0);
}

/* One page, above one that faults. */
SCENARIO(exit_on_a_tiny_stack)
{
    static ucontext_t coroutine;
    static void *reachable;
    reachable = malloc(1);
    char *pages = mmap(NULL, 2 * 4096, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    mprotect(pages + 4096, 4096, PROT_READ | PROT_WRITE);
    getcontext(&coroutine);
    coroutine.uc_stack = (stack_t){.ss_sp = pages + 4096, .ss_size = 4096};
    makecontext(&coroutine, exit_quietly, 0);
    setcontext(&coroutine);
}

static void allocate_in_handler(int signal)
{
    free(malloc(1));
}

/* The first signal shows how much the kernel itself takes. */
SCENARIO(handler_allocates_on_a_small_stack)
{
    static char stack[1 << 16];
    size_t untouched[2] = {0, 0};
    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
    for (int i = 0; i < 2; i++) {
        void (*handler)(int) = i == 0 ? (void *)getpid : allocate_in_handler;
        sigaction(SIGUSR1, &(struct sigaction){.sa_handler = handler, .sa_flags = SA_ONSTACK},
                  NULL);
        memset(stack, 7, sizeof stack);
        raise(SIGUSR1);
        while (stack[untouched[i]] == 7)
            untouched[i]++;
    }
    assert(untouched[0] - untouched[1] < 4096);
}

static void use_a_megabyte_of_stack(int signal)
{
    char large[1 << 20];
    sink = *(char *)memset(large, signal, sizeof large);
}

SCENARIO(handler_asks_for_a_stack_and_sets_none)
{
    struct sigaction action = {.sa_handler = use_a_megabyte_of_stack, .sa_flags = SA_ONSTACK};
    sigaction(SIGUSR1, &action, NULL);
    raise(SIGUSR1);
    assert(sink == SIGUSR1);
}

static void *free_twice_in_thread(void *unused)
{
    free_twice_if_wrong();
    return NULL;
}

SCENARIO(thread_with_the_smallest_stack)
{
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, PTHREAD_STACK_MIN);
    assert(pthread_create(&thread, &attributes, free_twice_in_thread, NULL) == 0);
    pthread_join(thread, NULL);
}
