#include "runtime/variables/depth.h"

#include "base/emulation.h"
#include "base/pages.h"
#include "base/thread.h"
#include "runtime/shadow/marks.h"

#include <errno.h>
#include <pthread.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    THREAD_STACK_FACTOR = 4,
    /* Beside its red zones, a frame gets padding and saved registers: this much, to be safe. */
    GROWTH_FOR_EACH_RED_BYTE = 7,
};

/* A stack pointer further past the end than this got there by one huge variable. */
#define NEAR (128 * KIB)
#define LARGEST_ENLARGED (64 * MIB)
/* So that a huge local array faults, and does not land in other memory. */
#define THREAD_GUARD (256 * MIB)

/* The default size of a thread's stack, if it has been enlarged; or 0. */
static size_t plain_size;

static void set_default(size_t size, size_t guard)
{
    pthread_attr_t attributes;
    if (pthread_getattr_default_np(&attributes) != 0)
        return;
    if (pthread_attr_setstacksize(&attributes, size) == 0 &&
        pthread_attr_setguardsize(&attributes, guard) == 0)
        pthread_setattr_default_np(&attributes);
    pthread_attr_destroy(&attributes);
}

void depth_enlarge_thread_stacks(void)
{
    pthread_attr_t attributes;
    size_t size = 0;
    if (pages_address_limit() != SIZE_MAX || is_under_valgrind() ||
        pthread_getattr_default_np(&attributes) != 0)
        return;
    if (pthread_attr_getstacksize(&attributes, &size) == 0 && size <= LARGEST_ENLARGED) {
        plain_size = size;
        set_default(THREAD_STACK_FACTOR * size, THREAD_GUARD);
    }
    pthread_attr_destroy(&attributes);
}

void depth_restore_thread_stacks(void)
{
    if (plain_size != 0)
        set_default(plain_size, page_size());
}

/* Judged by the innermost frames. Even those with no red zones grow a little. */
static size_t growth_of(struct range stack)
{
    size_t red_bytes = 0;
    for (uintptr_t at = stack.start; at < stack.start + NEAR; at += SHADOW_WORD)
        red_bytes += shadow_covers(at) && mark_forbids(*shadow_of(at)) ? SHADOW_WORD : 0;
    size_t size = range_length(stack);
    return align_up(size / 2 + size / NEAR * red_bytes * GROWTH_FOR_EACH_RED_BYTE, page_size());
}

static void *map_at(struct range pages, int manner)
{
    return mmap((void *)pages.start, range_length(pages), PROT_READ | PROT_WRITE,
                MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | manner, -1, 0);
}

static bool map_if_free(struct range pages)
{
    void *given = map_at(pages, MAP_FIXED_NOREPLACE);
    if (given == MAP_FAILED || given == (void *)pages.start)
        return given != MAP_FAILED;
    /* gVisor takes the address for a hint, and declines one so near to a stack. */
    munmap(given, range_length(pages));
    for (uintptr_t page = pages.start; page < pages.end; page += page_size())
        if (msync((void *)page, page_size(), MS_ASYNC) == 0 || errno != ENOMEM)
            return false;
    return map_at(pages, MAP_FIXED) != MAP_FAILED;
}

bool depth_extend_stack(uintptr_t address, uintptr_t sp)
{
    static bool extended;
    struct range stack = this_thread.stack;
    if (extended || range_length(stack) < 4 * NEAR || sp - (stack.start - NEAR) > 3 * NEAR ||
        address - (sp - NEAR) > 2 * NEAR || gettid() != getpid())
        return false;
    /* The arguments and the environment count towards the limit too. */
    stack.start = align_down(address, page_size());
    while (stack.start < stack.end && !pages_readable(stack.start))
        stack.start += page_size();
    size_t growth = growth_of(stack);
    int saved_errno = errno;
    extended = map_if_free((struct range){stack.start - growth, stack.start});
    errno = saved_errno;
    if (extended)
        this_thread.stack.start = stack.start - growth;
    return extended;
}
