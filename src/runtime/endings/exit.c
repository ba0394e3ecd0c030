#include "runtime/endings/exit.h"

#include "base/options.h"
#include "base/self.h"
#include "base/thread.h"
#include "runtime/endings/damage.h"
#include "runtime/endings/death.h"
#include "runtime/endings/timeout.h"
#include "runtime/joint/joint.h"
#include "runtime/leaks/descriptors.h"
#include "runtime/leaks/leaks.h"
#include "runtime/libc/real.h"
#include "runtime/report/process.h"
#include "runtime/report/process_log.h"
#include "runtime/report/report.h"
#include "runtime/stats/numbers.h"
#include "runtime/stats/stats.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <unistd.h>

/* libc's exit is a single call, so a return address in it lies this close to its start. */
enum { EXIT_CODE_BYTES = 48, STATUS_MASK = 0xFF };

static uintptr_t libc_exit;

/* What at_quick_exit calls. Its handlers are also told the status. */
int __cxa_at_quick_exit(void (*handler)(void *argument, int status), void *module);

bool exit_is_running(const struct caller *caller)
{
    bool was_busy = thread_enter();
    struct stack stack = trace_stack(trace_capture(caller));
    thread_leave(was_busy);
    for (size_t i = 0; i < stack.count; i++)
        if (stack.pcs[i] - libc_exit < EXIT_CODE_BYTES)
            return true;
    return false;
}

static bool wants_leak_check(void)
{
    /* The child of a fork answers only for its own blocks, and often has none. */
    bool has_blocks = !__libc_single_threaded || own_numbers.last != numbers_inherited;
    return has_blocks && options.leaks != LEAKS_OFF &&
           (allocator_is_heap() ? lookup_may_own_blocks(numbers_inherited) : options.leaks_given);
}

/* False if they could not all be looked for. */
static bool check_leftovers(struct range entered_through, const ucontext_t *interrupted)
{
    /* A student's program that calls system("sort") is not to fail because sort frees nothing. */
    if (process_is_a_tool())
        return true;
    bool skipped = false;
    bool was_busy = thread_enter();
    if (wants_leak_check())
        leaks_check((struct leak_check){options.leaks, true, entered_through, numbers_inherited,
                                        interrupted, &skipped});
    descriptors_report();
    thread_leave(was_busy);
    return !skipped;
}

void exit_check_leftovers(const ucontext_t *interrupted)
{
    if (check_leftovers((struct range){0}, interrupted))
        process_log_note_end();
}

/* Nothing has had its turn to free, so only a grader asks for leaks. */
static int check_at_sudden_exit(int status)
{
    bool is_death = death_note_exit();
    timeout_allow(TIME_FOR_LAST_CHECKS);
    if (!damage_check(NULL))
        return status;
    if (is_death || !process_log_is_graded() || check_leftovers(self_code(), NULL))
        process_log_note_end();
    return report_exit_status(status & STATUS_MASK);
}

REPLACE(void, _exit, int status)
{
    REAL(_exit)(check_at_sudden_exit(status));
}

REPLACE(void, _Exit, int status)
{
    REAL(_exit)(check_at_sudden_exit(status));
}

/* It ends its caller by an _exit that no wrapper sees. */
REPLACE(int, daemon, int keeps_folder, int keeps_descriptors)
{
    if (damage_check(NULL))
        process_log_note_end();
    return REAL(daemon)(keeps_folder, keeps_descriptors);
}

static void check_at_quick_exit(void *unused, int status)
{
    (void)unused;
    REAL(_exit)(check_at_sudden_exit(status));
}

void exit_start(void)
{
    libc_exit = (uintptr_t)dlsym(RTLD_NEXT, "exit");
    /* The first to be registered runs last. */
    __cxa_at_quick_exit(check_at_quick_exit, NULL);
}

/* After every destructor has had its turn to free. */
static void check_at_exit(int status, void *unused)
{
    (void)unused;
    timeout_allow(TIME_FOR_LAST_CHECKS);
    /* If a signal handler that interrupted us has called exit, the heap is half changed. */
    if (damage_check(NULL)) {
        if (check_leftovers((struct range){libc_exit, libc_exit + EXIT_CODE_BYTES}, NULL))
            process_log_note_end();
        thread_enter();
        if (options.stats)
            stats_print();
        thread_leave(false);
    }
    timeout_allow(SECOND);
    /* glibc lets a handler call exit again, and still flushes the streams. */
    int wanted = report_exit_status(status & STATUS_MASK);
    if (wanted != (status & STATUS_MASK))
        exit(wanted);
}

/* A handler that is registered while destructors run is called once they all have. */
__attribute__((destructor)) static void register_last(void)
{
    bool was_busy = thread_enter();
    on_exit(check_at_exit, NULL);
    thread_leave(was_busy);
}
