/* Linked in by `make coverage` alone. gcov saves its counts from a destructor, which a process that
 * aborts or crashes never runs, and which comes before heapguard's checks at exit. The linker's
 * --wrap sends each way out through here. gcc itself saves the counts before an exec. */
#include "base/private_variables.h"
#include "base/thread.h"
#include "runtime/report/report.h"

#include <gcov.h>
#include <stdlib.h>
#include <unistd.h>

#define WRAP(name) __typeof__(name) __real_##name, __wrap_##name

void __gcov_exit(void);
WRAP(abort);
WRAP(_exit);
WRAP(report_crash);
WRAP(report_exit_status);
WRAP(__gcov_exit);

/* As heapguard, so that gcov's own blocks are not counted as the program's. The arena library
 * cannot hide them from `heapguard faults`, and gcov crashes when one fails. */
static void save(void)
{
    if (getenv(VARIABLE_TRIAL) != NULL)
        return;
    bool was_busy = thread_enter();
    __gcov_dump();
    __gcov_reset();
    thread_leave(was_busy);
}

void __wrap_abort(void)
{
    save();
    __real_abort();
}

void __wrap__exit(int status)
{
    save();
    __real__exit(status);
}

void __wrap_report_crash(const struct finding *finding)
{
    __real_report_crash(finding);
    save();
}

int __wrap_report_exit_status(int status)
{
    int wanted = __real_report_exit_status(status);
    save();
    return wanted;
}

/* In the libraries, the destructor is too early: it would also forget the counters. */
void __wrap___gcov_exit(void)
{
}
