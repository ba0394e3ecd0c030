#include "base/pages.h"

#include "base/emulation.h"
#include "base/thread.h"

#include <errno.h>
#include <linux/futex.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

struct lock pages_lock;

/* Our mappings, highest first: the kernel hands out falling addresses, so most are appended. */
enum { FIRST_CAPACITY = 256 };
static struct range first_table[FIRST_CAPACITY];
static struct range *own = first_table;
static size_t own_count, own_capacity = FIRST_CAPACITY;

size_t page_size(void)
{
    static _Atomic size_t known;
    size_t size = atomic_load_explicit(&known, memory_order_relaxed);
    if (UNLIKELY(size == 0)) {
        size = getauxval(AT_PAGESZ);
        atomic_store_explicit(&known, size, memory_order_relaxed);
    }
    return size;
}

/* How many of our mappings end above `address`. */
static size_t count_above(uintptr_t address)
{
    size_t low = 0;
    size_t high = own_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (own[middle].end > address)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void remember(void *start, size_t bytes)
{
    size_t place = count_above((uintptr_t)start);
    memmove(own + place + 1, own + place, (own_count++ - place) * sizeof *own);
    own[place] = (struct range){(uintptr_t)start, align_up((uintptr_t)start + bytes, page_size())};
}

static void forget_and_unmap(void *start, size_t bytes)
{
    size_t above = count_above((uintptr_t)start);
    memmove(own + above - 1, own + above, (own_count-- - above) * sizeof *own);
    /* Splitting a mapping fails at vm.max_map_count; the memory at least can still go back. */
    if (munmap(start, bytes) != 0)
        madvise(start, bytes, MADV_DONTNEED);
}

static bool make_room(void)
{
    if (own_count + 2 <= own_capacity)
        return true;
    size_t old_bytes = own_capacity * sizeof *own;
    struct range *old = own;
    void *bigger =
        mmap(NULL, 2 * old_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (bigger == MAP_FAILED)
        return false;
    own = memcpy(bigger, old, old_bytes);
    own_capacity *= 2;
    remember(bigger, 2 * old_bytes);
    if (old != first_table)
        forget_and_unmap(old, old_bytes);
    return true;
}

static void *map(size_t bytes, int protection, int sharing)
{
    int saved_errno = errno;
    void *start = MAP_FAILED;
    lock_acquire(&pages_lock);
    if (make_room())
        start = mmap(NULL, bytes, protection, sharing | MAP_ANONYMOUS, -1, 0);
    if (start != MAP_FAILED)
        remember(start, bytes);
    lock_release(&pages_lock);
    errno = saved_errno;
    return start == MAP_FAILED ? NULL : start;
}

void *pages_map(size_t bytes)
{
    return map(bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE);
}

void *pages_map_shared(size_t bytes)
{
    return map(bytes, PROT_READ | PROT_WRITE, MAP_SHARED);
}

void *pages_reserve(size_t bytes)
{
    return map(bytes, PROT_NONE, MAP_PRIVATE);
}

void pages_unmap(void *start, size_t bytes)
{
    int saved_errno = errno;
    lock_acquire(&pages_lock);
    forget_and_unmap(start, bytes);
    lock_release(&pages_lock);
    errno = saved_errno;
}

bool pages_allow(struct range pages)
{
    int saved_errno = errno;
    bool done = mprotect((void *)pages.start, range_length(pages), PROT_READ | PROT_WRITE) == 0;
    errno = saved_errno;
    return done;
}

bool pages_forbid(struct range pages)
{
    int saved_errno = errno;
    bool done = mmap((void *)pages.start, range_length(pages), PROT_NONE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) != MAP_FAILED;
    errno = saved_errno;
    return done;
}

bool pages_advise(struct range pages, int advice)
{
    int saved_errno = errno;
    bool done = madvise((void *)pages.start, range_length(pages), advice) == 0;
    errno = saved_errno;
    return done;
}

void pages_populate(struct range bytes)
{
    enum { POPULATE_WRITE = 23, FEWEST_PAGES = 4 }; /* Linux 5.14; older headers lack the name */
    if (range_length(bytes) > FEWEST_PAGES * page_size())
        pages_advise((struct range){align_down(bytes.start, page_size()), bytes.end},
                     POPULATE_WRITE);
}

struct range pages_next_own(uintptr_t address)
{
    size_t above = count_above(address);
    return above > 0 ? own[above - 1] : (struct range){UINTPTR_MAX, UINTPTR_MAX};
}

/* A futex requeue of no waiters reads one word and does nothing else. Unlike process_vm_readv
 * or a pipe, it needs no descriptor and no sandbox forbids it. */
bool pages_readable(uintptr_t address)
{
    int saved_errno = errno;
    uintptr_t word = align_down(address, sizeof(uint32_t));
    VALGRIND_DISABLE_ERROR_REPORTING;
    bool readable =
        syscall(SYS_futex, word, FUTEX_CMP_REQUEUE_PRIVATE, 0, 0, word, 0) >= 0 || errno == EAGAIN;
    VALGRIND_ENABLE_ERROR_REPORTING;
    errno = saved_errno;
    return readable;
}

bool pages_copy_safely(void *to, uintptr_t from, size_t bytes)
{
    if (from + bytes < from)
        return false;
    for (uintptr_t at = from; at < from + bytes; at = align_down(at, page_size()) + page_size())
        if (!pages_readable(at))
            return false;
    /* Or the wrapper would judge it as the program's own read. */
    bool was_busy = thread_enter();
    memcpy(to, (const void *)from, bytes);
    thread_leave(was_busy);
    return true;
}

size_t pages_address_limit(void)
{
    struct rlimit whole = {.rlim_cur = SIZE_MAX};
    struct rlimit data = whole;
    getrlimit(RLIMIT_AS, &whole);
    getrlimit(RLIMIT_DATA, &data);
    return min_size(whole.rlim_cur, data.rlim_cur);
}
