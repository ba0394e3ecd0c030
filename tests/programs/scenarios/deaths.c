/* Ends other than a bad access to memory, and programs that expect them. */
#include "scenario.h"

#include <limits.h>
#include <setjmp.h>

static int average(int total, int count)
{
    return total / count;
}

SCENARIO(division)
{
    int total = 10, count = 1 - wrong;
    sink = total / count; // <- fault
}

SCENARIO(smallest_by_minus_one)
{
    long total = LONG_MIN + 1 - wrong, count = -1;
    sink = total % count; // <- fault
}

SCENARIO(assertion)
{
    int used = 7 + wrong, room = 7;
    printf(wrong ? "so far\n" : "");
    assert(used <= room); // <- fault
}

SCENARIO(plain_abort)
{
    if (wrong)
        abort(); // <- fault
}

SCENARIO(trap)
{
    if (wrong)
        __builtin_trap(); // <- fault
}

SCENARIO(past_the_end_of_a_file)
{
    int file = open("data", O_RDWR | O_CREAT, 0600);
    char *bytes = mmap(NULL, 1, PROT_READ, MAP_SHARED, file, 0);
    assert(ftruncate(file, !wrong) == 0);
    sink = bytes[0]; // <- fault
}

SCENARIO(misaligned)
{
    typedef float four __attribute__((vector_size(16)));
    static float numbers[8] __attribute__((aligned(16)));
    float *from = numbers + wrong;
    volatile four loaded = *(four *)from; // <- fault
}

static const char *name(void)
{
    return wrong ? "Augusta Ada King, Countess of Lovelace" : "Ada";
}

__attribute__((optimize("stack-protector-all"))) static void greet_guarded(void)
{
    char copy[8];
    strcpy(copy, name());
}

SCENARIO(stack_protector)
{
    greet_guarded();
}

SCENARIO(fortified)
{
    char copy[8];
    __builtin___strcpy_chk(copy, name(), sizeof copy); // <- fault
}

static void greet(const char *text)
{
    char copy[8];
    strcpy(copy, text);
}

SCENARIO(text_over_the_return_address)
{
    greet(name());
}

SCENARIO(short_text_over_the_return_address)
{
    greet(wrong ? "0123456789abcdefWXYZ!" : "");
}

SCENARIO(text_over_a_pointer)
{
    struct {
        char name[8];
        volatile long *mark;
        char rest[64];
    } student = {.mark = &sink};
    strcpy(student.name, name());
    *student.mark = 1; // <- fault
}

static void *fault_with_signals_blocked(void *unused)
{
    sigset_t now;
    pthread_sigmask(SIG_BLOCK, NULL, &now);
    assert(sigismember(&now, SIGSEGV) && sigismember(&now, SIGFPE));
    long *number = wrong ? NULL : (long *)&sink;
    return (void *)*number;
}

SCENARIO(signals_blocked)
{
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, NULL);
    in_thread(fault_with_signals_blocked);
}

static void divide_in_handler(int signal)
{
    average(1, 1 - wrong);
}

SCENARIO(handler_blocks_everything)
{
    struct sigaction action = {.sa_handler = divide_in_handler}, kept;
    sigfillset(&action.sa_mask);
    sigaction(SIGUSR1, &action, NULL);
    assert(sigaction(SIGUSR1, NULL, &kept) == 0 && sigismember(&kept.sa_mask, SIGFPE));
    raise(SIGUSR1);
}

static void say_goodbye(int number)
{
    signal(number, SIG_DFL);
    raise(number);
}

SCENARIO(handler_raises_it_again)
{
    signal(SIGFPE, say_goodbye);
    sink = 7 / (1 - wrong); // <- fault
}

static sigjmp_buf recovery;

static void recover(int signal)
{
    siglongjmp(recovery, 1);
}

SCENARIO(abort_after_a_handled_assertion)
{
    signal(SIGABRT, recover);
    signal(SIGFPE, recover);
    int saved = dup(2);
    close(2);
    if (sigsetjmp(recovery, 1) == 0)
        assert(sink == 1);
    dup2(saved, 2);
    if (sigsetjmp(recovery, 1) == 0)
        average(1, 0);
    signal(SIGABRT, SIG_DFL);
    if (wrong)
        abort(); // <- fault
}

static int is_blocked(int signal)
{
    sigset_t now;
    sigprocmask(SIG_BLOCK, NULL, &now);
    return sigismember(&now, signal);
}

SCENARIO(masks_keep_their_meaning)
{
    sigset_t one, pending;
    sigemptyset(&one);
    sigaddset(&one, SIGSEGV);
    if (sigsetjmp(recovery, 1) == 0) {
        sigprocmask(SIG_BLOCK, &one, NULL);
        for (int signal = 1; signal < 32; signal++)
            assert(is_blocked(signal) == (signal == SIGSEGV));
        siglongjmp(recovery, 1);
    }
    assert(!is_blocked(SIGSEGV));

    sigprocmask(SIG_BLOCK, &one, NULL);
    raise(SIGSEGV);
    int got;
    assert(sigpending(&pending) == 0 && sigismember(&pending, SIGSEGV));
    assert(sigwait(&one, &got) == 0 && got == SIGSEGV);
    assert(sigprocmask(-1, &one, NULL) == -1 && errno == EINVAL);
    sigprocmask(SIG_UNBLOCK, &one, NULL);
    assert(!is_blocked(SIGSEGV));
}

/* As a test runner does. The first line is still in the buffer that the child inherits. */
SCENARIO(runner_expects_deaths)
{
    printf("once\n");
    for (int test = 0; test < 2 + wrong; test++) {
        pid_t child = fork();
        if (child == 0 && test == 2)
            average(1, 0);
        if (child == 0) {
            freopen("/dev/null", "w", stderr);
            assert(test == 1);
            abort();
        }
        assert(status_of(child) == 128 + (test == 2 ? SIGFPE : SIGABRT));
    }
}

SCENARIO(parent_ignores_a_failed_assertion)
{
    if (fork() == 0)
        assert(!wrong); // <- fault
    wait(NULL);
}

static void store_through_unset_pointer(void)
{
    static int number;
    int *count;
    if (!wrong)
        count = &number;
    *count = 5;
}

SCENARIO(unset_pointer_after_printf)
{
    printf("%s", "");
    store_through_unset_pointer();
}

SCENARIO(unset_pointer_after_malloc)
{
    free(malloc(1));
    store_through_unset_pointer();
}

SCENARIO(unset_pointer_after_strcpy)
{
    char *copy = malloc(8);
    strcpy(copy, "text");
    store_through_unset_pointer();
    free(copy);
}
