#include "lab/harness/traps.h"

#include "arch/handler.h"
#include "arch/step.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <unistd.h>

struct watch {
    const volatile char *byte;
    char value;
    void *page;
    size_t page_bytes;
    mcontext_t before_store;
};

static struct shared_state *shared;
/* Not among the variables: they may share a page with a student's array, which a watch shuts. */
static struct watch *watch;

static void handle(int number, void (*handler)(int, siginfo_t *, void *))
{
    struct sigaction action = {.sa_sigaction = handler,
                               .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART};
    sigaddset(&action.sa_mask, SIGALRM);
    sigaction(number, &action, NULL);
}

/* The library reports the stack of a crash, so the way to have a stack reported is to crash. */
static _Noreturn void end_here(void)
{
    static char *volatile nowhere;
    if (shared->task.wants_stack) {
        setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
        signal(SIGSEGV, SIG_DFL);
        *nowhere = 0;
    }
    _exit(EXIT_FAILURE);
}

static SIGNAL_HANDLER void on_tick(int number, siginfo_t *info, void *context)
{
    (void)number, (void)info, (void)context;
    static size_t last_beat, last_beat_tick;
    struct progress *progress = &shared->progress;
    size_t now = ++progress->ticks;
    if (progress->beats != last_beat) {
        last_beat = progress->beats;
        last_beat_tick = now;
    } else if (now - last_beat_tick > shared->task.hang_ticks) {
        progress->symptom = SYMPTOM_HUNG;
        end_here();
    }
}

static SIGNAL_HANDLER void on_crash(int number, siginfo_t *info, void *context)
{
    (void)context;
    shared->progress.signal = number;
    shared->progress.bytes = (struct range){(uintptr_t)info->si_addr, (uintptr_t)info->si_addr + 1};
    _exit(EXIT_FAILURE);
}

static void on_exit_call(void)
{
    shared->progress.symptom = SYMPTOM_EXITED;
    end_here();
}

void traps_start(struct shared_state *state)
{
    static const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
    shared = state;
    for (size_t i = 0; i < COUNT_OF(crashes) && !shared->task.wants_stack; i++)
        handle(crashes[i], on_crash);
    atexit(on_exit_call);
    handle(SIGALRM, on_tick);
    const struct timeval tick = {.tv_usec = TICK_MILLISECONDS * 1000};
    setitimer(ITIMER_REAL, &(struct itimerval){tick, tick}, NULL);
}

static SIGNAL_HANDLER void after_store(int number, siginfo_t *info, void *argument)
{
    (void)number, (void)info;
    ucontext_t *context = argument;
    if (*watch->byte != watch->value) {
        context->uc_mcontext = watch->before_store;
        end_here();
    }
    arch_set_stepping(context, false);
    mprotect(watch->page, watch->page_bytes, PROT_READ);
}

/* Lets one instruction write to the page. */
static SIGNAL_HANDLER void before_store(int number, siginfo_t *info, void *argument)
{
    (void)number;
    ucontext_t *context = argument;
    if (align_down((uintptr_t)info->si_addr, watch->page_bytes) != (uintptr_t)watch->page)
        _exit(EXIT_FAILURE);
    mprotect(watch->page, watch->page_bytes, PROT_READ | PROT_WRITE);
    watch->before_store = context->uc_mcontext;
    if (arch_set_stepping(context, true) || info->si_addr != watch->byte)
        return;
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    end_here();
}

void traps_watch(uintptr_t address)
{
    watch = mmap(NULL, sizeof *watch, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (watch == MAP_FAILED)
        return;
    size_t page = (size_t)getpagesize();
    *watch = (struct watch){.byte = (const char *)address,
                            .value = *(const char *)address,
                            .page = (void *)align_down(address, page),
                            .page_bytes = page};
    handle(SIGSEGV, before_store);
    handle(SIGTRAP, after_store);
    mprotect(watch->page, page, PROT_READ);
}
