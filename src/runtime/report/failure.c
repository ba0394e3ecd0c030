/* Remembers the latest allocation that failed. */
#include "runtime/report/report.h"

/* No lock, so that a signal handler and a forked child can read it. Failures that race may mix. */
static struct {
    _Atomic stack_id stack;
    _Atomic size_t size;
    atomic_bool injected;
} last;

void report_failed_allocation(struct failed_allocation failure)
{
    last.size = failure.size;
    last.injected = failure.injected;
    last.stack = failure.stack;
}

struct failed_allocation report_last_failure(void)
{
    return (struct failed_allocation){last.stack, last.size, last.injected};
}
