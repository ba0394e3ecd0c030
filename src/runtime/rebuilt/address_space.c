/* A program may limit its own address space, as a test runner does in each child, or ask for memory
 * at an address of its choice. The whole shadow would be in its way, so it shrinks first. */
#include "base/thread.h"
#include "runtime/leaks/proc.h"
#include "runtime/libc/real.h"
#include "runtime/shadow/shadow.h"
#include "runtime/variables/depth.h"

#include <errno.h>
#include <stdarg.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/shm.h>
#include <sys/syscall.h>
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

static void shrink(void)
{
    int saved_errno = errno;
    bool was_busy = thread_enter();
    shadow_shrink(keep_marks_in_use);
    thread_leave(was_busy);
    errno = saved_errno;
}

static void expect_limit(pid_t process, int resource, const struct rlimit *limit)
{
    if (!shadow_active() || (resource != RLIMIT_AS && resource != RLIMIT_DATA) || limit == NULL ||
        limit->rlim_cur == RLIM_INFINITY || (process != 0 && process != getpid()))
        return;
    shrink();
    bool was_busy = thread_enter();
    depth_restore_thread_stacks();
    thread_leave(was_busy);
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

/* Unless the mapping `replaces` what is there, the kernel can still decline the address. */
static void expect_mapping(const void *start, size_t bytes, bool replaces)
{
    struct range wanted = {(uintptr_t)start, (uintptr_t)start + bytes};
    if (start == NULL || shadow_first_within(wanted).end == 0)
        return;
    shrink();
    struct range taken = shadow_first_within(wanted);
    if (replaces && taken.end != 0)
        shadow_give_up_for_place(max_size(taken.start, wanted.start));
}

REPLACE(void *, mmap, void *start, size_t bytes, int protection, int flags, int file, off_t offset)
{
    expect_mapping(start, bytes, flags & MAP_FIXED);
    return REAL(mmap)(start, bytes, protection, flags, file, offset);
}
ALSO_NAMED(mmap, mmap64)

REPLACE(void *, mremap, void *old, size_t old_bytes, size_t bytes, int flags, ...)
{
    va_list more;
    va_start(more, flags);
    void *start = flags & (MREMAP_FIXED | MREMAP_DONTUNMAP) ? va_arg(more, void *) : NULL;
    va_end(more);
    expect_mapping(start, bytes, flags & MREMAP_FIXED);
    return (void *)syscall(SYS_mremap, old, old_bytes, bytes, flags, start);
}

REPLACE(void *, shmat, int id, const void *start, int flags)
{
    struct shmid_ds segment;
    if (start != NULL && shmctl(id, IPC_STAT, &segment) == 0)
        expect_mapping(start, segment.shm_segsz, flags & SHM_REMAP);
    return REAL(shmat)(id, start, flags);
}
