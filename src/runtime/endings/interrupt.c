#include "runtime/endings/interrupt.h"

#include "base/options.h"
#include "base/thread.h"
#include "runtime/endings/coverage.h"
#include "runtime/endings/damage.h"
#include "runtime/endings/exit.h"
#include "runtime/endings/timeout.h"
#include "runtime/report/report.h"

#include <stdatomic.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { MOST_TRIES = 3000 };

bool interrupt_check(int signal, const ucontext_t *context)
{
    static struct timer retries[] = {{.signal = SIGINT}, {.signal = SIGTERM}};
    static atomic_int tries;
    static atomic_bool begun;
    /* `timeout` and impatient users send several. */
    if (begun)
        return false;
    /* Inside heapguard, the heap is half changed. */
    if (this_thread.busy)
        return ++tries > MOST_TRIES ||
               !timers_set(&retries[signal == SIGTERM], timers_now() + MILLISECOND, 0);
    if (atomic_exchange(&begun, true))
        return false;
    timeout_allow(TIME_FOR_LAST_CHECKS);
    if (damage_check_and_go_on(context)) {
        coverage_save();
        exit_check_leftovers(context);
    }
    int status = report_exit_status(0);
    if (status != 0 && options.exit_code != EXIT_CODE_UNSET)
        syscall(SYS_exit_group, status);
    return true;
}
