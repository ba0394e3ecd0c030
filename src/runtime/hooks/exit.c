#include "runtime/hooks/exit.h"

#include "base/options.h"
#include "base/self.h"
#include "base/thread.h"
#include "runtime/hooks/damage.h"
#include "runtime/hooks/numbers.h"
#include "runtime/hooks/process.h"
#include "runtime/hooks/stats.h"
#include "runtime/leaks/descriptors.h"
#include "runtime/leaks/leaks.h"
#include "runtime/libc/real.h"
#include "runtime/report/report.h"
#include "runtime/report/roll.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <unistd.h>

/* libc's exit is a single call, so a return address in it lies this close to its start. */
enum { EXIT_CODE_BYTES = 48, STATUS_MASK = 0xFF };

static uintptr_t libc_exit;

void exit_start(void)
{
    libc_exit = (uintptr_t)dlsym(RTLD_NEXT, "exit");
}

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

/* A student's program that calls system("sort") is not to fail because sort frees nothing. */
static bool wants_leak_check(void)
{
    return options.leaks != LEAKS_OFF && (options.arena == 0 || options.leaks_given) &&
           !process_is_a_tool();
}

static int check_at_quick_exit(int status)
{
    if (!damage_check(NULL))
        return status;
    thread_enter();
    if (roll_is_graded() && wants_leak_check())
        leaks_check((struct leak_check){options.leaks, true, self_code(), numbers_inherited});
    thread_leave(false);
    roll_note_end();
    return report_exit_status(status & STATUS_MASK);
}

REPLACE(void, quick_exit, int status)
{
    REAL(quick_exit)(check_at_quick_exit(status));
}

REPLACE(void, _exit, int status)
{
    REAL(_exit)(check_at_quick_exit(status));
}

REPLACE(void, _Exit, int status)
{
    REAL(_exit)(check_at_quick_exit(status));
}

/* After every destructor has had its turn to free. */
static void check_at_exit(int status, void *unused)
{
    (void)unused;
    /* If a signal handler that interrupted us has called exit, the heap is half changed. */
    if (damage_check(NULL)) {
        thread_enter();
        struct range exit_code = {libc_exit, libc_exit + EXIT_CODE_BYTES};
        if (wants_leak_check())
            leaks_check((struct leak_check){options.leaks, true, exit_code, numbers_inherited});
        if (!process_is_a_tool())
            descriptors_report();
        roll_note_end();
        if (options.stats)
            stats_print();
        thread_leave(false);
    }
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
