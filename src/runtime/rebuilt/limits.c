/* A program may limit its own address space, as a test runner does in each child. The whole shadow
 * would then leave it none. */
#include "base/thread.h"
#include "runtime/leaks/proc.h"
#include "runtime/libc/real.h"
#include "runtime/shadow/shadow.h"
#include "runtime/variables/depth.h"

#include <errno.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

static void keep_marks(const struct mapping *mapping, void *unused)
{
    (void)unused;
    if (mapping->protection != PROT_NONE && mapping->range.start < shadow.memory_end &&
        !range_holds(shadow.bounds, mapping->range.start))
        shadow_prepare(mapping->range);
}

static void keep_marks_in_use(void)
{
    proc_each_mapping(keep_marks, NULL);
}

static void expect_limit(pid_t process, int resource, const struct rlimit *limit)
{
    if (!shadow_active() || (resource != RLIMIT_AS && resource != RLIMIT_DATA) || limit == NULL ||
        limit->rlim_cur == RLIM_INFINITY || (process != 0 && process != getpid()))
        return;
    int saved_errno = errno;
    bool was_busy = thread_enter();
    shadow_shrink(keep_marks_in_use);
    depth_restore_thread_stacks();
    thread_leave(was_busy);
    errno = saved_errno;
}

#define REPLACE_LIMITS(bits)                                                                       \
    REPLACE(int, setrlimit##bits, int resource, const struct rlimit *limit)                        \
    {                                                                                              \
        expect_limit(0, resource, limit);                                                          \
        return REAL(setrlimit##bits)(resource, limit);                                             \
    }                                                                                              \
    REPLACE(int, prlimit##bits, pid_t process, int resource, const struct rlimit *limit,           \
            struct rlimit *old)                                                                    \
    {                                                                                              \
        expect_limit(process, resource, limit);                                                    \
        return REAL(prlimit##bits)(process, resource, limit, old);                                 \
    }

REPLACE_LIMITS()
REPLACE_LIMITS(64)
