/* Correct programs that leave frames without returning, or use memory again in another way. Link
 * it with not_rebuilt.c. Each ends by overrunning a local if `wrong`, to show that checks are on.
 */
#include "scenario.h"

#include <setjmp.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <time.h>
#include <ucontext.h>

#define APART __attribute__((noipa, noinline)) static

enum { STACK_BYTES = 1 << 20 };

void plain_jump(sigjmp_buf landing);
void plain_lend_stack(void (*use)(char *bytes, size_t count));
void plain_fill(unsigned char *bytes, size_t count, int value);

APART void touch(char *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        ((volatile char *)bytes)[i] = 'x';
}

APART void fill_by_libc(char *bytes, size_t count)
{
    memset(bytes, 'x', count - 1);
    bytes[count - 1] = '\0';
    assert(strlen(bytes) == count - 1);
}

/* Leaves marks of every sort on the real stack, as these locals are too large for a fake one. */
APART void descend(int depth, void (*leave)(void))
{
    char large[70000], small[13], varying[66000 + depth];
    {
        char inner[100];
        touch(inner, sizeof inner);
    }
    touch(large, 9), touch(small, 5), touch(varying, 3);
    if (depth > 0)
        descend(depth - 1, leave);
    else
        leave();
}

static void do_nothing(void)
{
}

APART void own_stack_is_usable(void)
{
    char bytes[200000];
    touch(bytes, sizeof bytes);
}

static void stack_is_usable(void)
{
    static int turn;
    plain_lend_stack(turn++ % 2 == 0 ? touch : fill_by_libc);
    own_stack_is_usable();
    descend(1, do_nothing);
}

APART void finish(void)
{
    char last[8];
    touch(last, sizeof last + wrong);
}

static sigjmp_buf landing;

static void jump(void)
{
    siglongjmp(landing, 1);
}

static void jump_unseen(void)
{
    plain_jump(landing);
}

SCENARIO(jumps)
{
    for (volatile int i = 0; i < 40; i++) {
        if (sigsetjmp(landing, 0) == 0)
            descend(i % 3, i / 2 % 2 == 0 ? jump : jump_unseen);
        stack_is_usable();
    }
    finish();
}

static void jump_from_handler(int signal)
{
    descend(1, signal == SIGUSR1 ? jump_unseen : stack_is_usable);
}

static void raise_signal(void)
{
    raise(SIGUSR1);
}

SCENARIO(jumps_out_of_a_signal_stack)
{
    stack_t stack = {malloc(STACK_BYTES), 0, STACK_BYTES};
    struct sigaction action = {.sa_handler = jump_from_handler, .sa_flags = SA_ONSTACK};
    sigaltstack(&stack, NULL);
    sigaction(SIGUSR1, &action, NULL);
    sigaction(SIGUSR2, &action, NULL);
    for (volatile int i = 0; i < 4; i++) {
        if (sigsetjmp(landing, 1) == 0)
            descend(1, raise_signal);
        stack_is_usable();
        raise(SIGUSR2);
    }
    sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL);
    touch(stack.ss_sp, STACK_BYTES);
    free(stack.ss_sp);
    finish();
}

static ucontext_t scheduler, coroutines[3];
static int running;

static void yield(void)
{
    char mine[24];
    memset(mine, running, sizeof mine);
    swapcontext(&coroutines[running], &scheduler);
    assert(mine[0] == running && mine[23] == running);
}

static void run_coroutine(void)
{
    for (;;) {
        stack_is_usable();
        descend(1, yield);
    }
}

/* Each is abandoned in the middle, and its stack is used again. */
static void run_coroutines(char *stacks[3])
{
    for (int round = 0; round < 2; round++) {
        for (running = 0; running < 3; running++) {
            getcontext(&coroutines[running]);
            coroutines[running].uc_stack = (stack_t){stacks[running], 0, STACK_BYTES - round * 400};
            makecontext(&coroutines[running], run_coroutine, 0);
        }
        for (int turn = 0; turn < 9; turn++) {
            running = turn % 3;
            swapcontext(&scheduler, &coroutines[running]);
        }
    }
    for (int i = 0; i < 3; i++)
        (i == 0 ? fill_by_libc : touch)(stacks[i], STACK_BYTES);
}

static char *map_stack(void *where)
{
    return mmap(where, STACK_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
}

SCENARIO(coroutines_on_any_memory)
{
    static char global[STACK_BYTES];
    char local[STACK_BYTES];
    char *heap = malloc(STACK_BYTES), *mapped = map_stack(NULL);
    run_coroutines((char *[]){heap, global, mapped});
    munmap(mapped, STACK_BYTES);
    run_coroutines((char *[]){map_stack(mapped), local, heap});
    free(heap);
    finish();
}

static void end_thread(void)
{
    pthread_exit(NULL);
}

static void wait_for_ever(void)
{
    for (;;)
        pause();
}

static void *run_thread(void *leave)
{
    stack_is_usable();
    descend(2, leave);
    return NULL;
}

SCENARIO(threads_that_never_return)
{
    for (int i = 0; i < 6; i++) {
        pthread_t thread;
        pthread_create(&thread, NULL, run_thread, i % 2 == 0 ? end_thread : wait_for_ever);
        pthread_cancel(thread);
        pthread_join(thread, NULL);
    }
    finish();
}

static void become_true(void)
{
    execl("/bin/true", "true", NULL);
}

SCENARIO(children_that_share_the_stack)
{
    for (int i = 0; i < 2; i++) {
        pid_t child = vfork();
        if (child == 0)
            descend(2, become_true);
        assert(status_of(child) == 0);
        stack_is_usable();
    }
    finish();
}

SCENARIO(locals_filled_in_unseen)
{
    for (int value = 0; value < 256; value++) {
        for (size_t count = 1; count <= 9; count++) {
            unsigned char one, several[16];
            plain_fill(&one, 1, value);
            plain_fill(several, count, value);
            for (size_t i = count; i-- > 0;)
                assert(several[i] == one);
        }
    }
    /* Text that is not ASCII ends in bytes that are much like the fill beside them. */
    unsigned char text[16];
    plain_fill(text, 5, 0xA9);
    assert(text[4] == 0xA9);
    plain_fill(text + 8, 5, 0xA9);
    assert(memcmp(text + 8, "\xA9\xA9\xA9\xA9\xA9", 5) == 0);
    struct timespec now;
    struct tm parts;
    char *end;
    clock_gettime(CLOCK_REALTIME, &now);
    gmtime_r(&now.tv_sec, &parts);
    strtol("12x", &end, 10);
    assert(parts.tm_year > 70 && *end == 'x');
    finish();
}

APART int count_down(int depth)
{
    char few[4];
    touch(few, sizeof few);
    return depth == 0 ? 0 : count_down(depth - 1) + (few[3] == 'x');
}

/* Without checks, this takes from a third to three quarters of the usual 8 MiB. */
static void *recurse(void *unused)
{
    assert(count_down(100000) == 100000);
    return unused;
}

SCENARIO(deep_recursion)
{
    recurse(NULL);
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur == RLIM_INFINITY)
        in_thread(recurse);
    finish();
}

static void leave(void)
{
    finish();
    exit(0);
}

SCENARIO(exit_below_the_only_pointers)
{
    int length = 2 + (int)sink;
    char *fixed[2] = {malloc(1), malloc(1)}, *varying[length];
    varying[0] = malloc(1);
    __asm__ volatile("" : : "r"(fixed), "r"(varying) : "memory");
    descend(0, leave);
}

static volatile sig_atomic_t *_Atomic flag;

static void set_flag(int signal)
{
    char scratch[40];
    touch(scratch, sizeof scratch);
    volatile sig_atomic_t *current = flag;
    if (current != NULL)
        *current = signal;
}

static void *return_at_once(void *unused)
{
    return unused;
}

SCENARIO(handler_that_interrupts_the_heap)
{
    in_thread(return_at_once);
    signal(SIGALRM, set_flag);
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 200}, {0, 200}}, NULL);
    for (int i = 0; i < 1000; i++) {
        void *block = malloc(i % 2 == 0 ? 2000000 : 16);
        flag = block;
        count_down(3);
        flag = NULL;
        free(block);
    }
    setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
    finish();
}

static void *volatile faulted_at;

static void recover(int signal, siginfo_t *info, void *context)
{
    faulted_at = info->si_addr;
    siglongjmp(landing, 1);
}

SCENARIO(own_handler_of_faults)
{
    static char *const targets[] = {(char *)8, (char *)0x123456789, (char *)0x7000000000003};
    sigaction(SIGSEGV, &(struct sigaction){.sa_sigaction = recover, .sa_flags = SA_SIGINFO}, NULL);
    for (volatile int i = 0; i < 3; i++) {
        faulted_at = &landing;
        if (sigsetjmp(landing, 1) == 0)
            touch(targets[i], 1);
        /* The kernel does not name an address that no process can have. */
        assert(faulted_at == targets[i] || (i == 2 && faulted_at == NULL));
    }
    char *far = map_stack((void *)0x200000000000);
    touch(far, STACK_BYTES);
    assert(faulted_at != far);
    finish();
}

SCENARIO(memory_at_an_address_of_its_own)
{
    char *fixed = mmap((void *)0x800000000, 4096, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0);
    touch(fixed, 4096);
    fill_by_libc(fixed, 4096);
    finish();
}
