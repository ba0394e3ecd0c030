#include "lab/harness/system.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

/* Smaller amounts may add up to MOST_HELD, which stops a loop that takes memory for ever. A larger
 * one is a reserve, of which an allocator touches little. */
#define LARGE (256 * MIB)
#define MOST_HELD GIB

enum { MOST_MAPPINGS = 1 << 17 };

THREAD_LOCAL bool system_is_short;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct range *mappings;
static size_t mapping_count;
static _Atomic size_t mapped_bytes, reserved_bytes;
static uintptr_t first_break;

static size_t whole_pages(size_t bytes)
{
    return align_up(bytes, (size_t)getpagesize());
}

/* The margins are wide, so that what a wrong size reaches is the same in every run. */
void *system_map_near(uintptr_t wish, size_t bytes)
{
    const size_t margin = MIB;
    size_t inner = whole_pages(bytes);
    char *start = mmap((void *)wish, inner + 2 * margin, PROT_NONE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start == MAP_FAILED || mprotect(start + margin, inner, PROT_READ | PROT_WRITE) != 0)
        return NULL;
    return start + margin + align_down(inner - bytes, _Alignof(max_align_t));
}

void *system_map(size_t bytes)
{
    return system_map_near(0, bytes);
}

void system_start(void)
{
    first_break = (uintptr_t)sbrk(0);
}

struct range system_heap(void)
{
    return (struct range){first_break, max_size(first_break, (uintptr_t)sbrk(0))};
}

size_t system_bytes_held(void)
{
    return range_length(system_heap()) + mapped_bytes;
}

static bool refuses(size_t bytes)
{
    bool refused =
        bytes >= LARGE ? system_is_short : system_bytes_held() > MOST_HELD + reserved_bytes;
    if (refused)
        errno = ENOMEM;
    else if (bytes >= LARGE)
        reserved_bytes += bytes;
    return refused;
}

static void remember(struct range bytes)
{
    if (mappings == NULL)
        mappings = system_map(MOST_MAPPINGS * sizeof *mappings);
    if (bytes.start < bytes.end && mappings != NULL && mapping_count < MOST_MAPPINGS) {
        mappings[mapping_count++] = bytes;
        mapped_bytes += range_length(bytes);
    }
}

static void forget(struct range bytes)
{
    for (size_t i = mapping_count; i-- > 0;) {
        struct range old = mappings[i];
        if (old.end <= bytes.start || bytes.end <= old.start)
            continue;
        mappings[i] = mappings[--mapping_count];
        mapped_bytes -= range_length(old);
        remember((struct range){old.start, bytes.start});
        remember((struct range){bytes.end, old.end});
    }
}

static void note(void *start, size_t bytes, bool mapped)
{
    struct range pages = {(uintptr_t)start, (uintptr_t)start + whole_pages(bytes)};
    pthread_mutex_lock(&lock);
    forget(pages);
    if (mapped)
        remember(pages);
    pthread_mutex_unlock(&lock);
}

/* Mappings that touch may hold a block between them. */
bool system_gave(struct range bytes)
{
    pthread_mutex_lock(&lock);
    for (size_t i = mapping_count; i-- > 0 && bytes.start < bytes.end;)
        if (range_holds(mappings[i], bytes.start)) {
            bytes.start = mappings[i].end;
            i = mapping_count;
        }
    pthread_mutex_unlock(&lock);
    return bytes.start >= bytes.end ||
           (range_holds(system_heap(), bytes.start) && bytes.end <= system_heap().end);
}

EXPORT void *harness_sbrk(intptr_t increment);
EXPORT int harness_brk(void *end);
EXPORT void *harness_mmap(void *wish, size_t bytes, int access, int flags, int file, off_t offset);
EXPORT __typeof__(harness_mmap) harness_mmap64 __attribute__((alias("harness_mmap")));
EXPORT int harness_munmap(void *start, size_t bytes);
EXPORT void *harness_mremap(void *old, size_t old_bytes, size_t bytes, int flags, void *wish);

void *harness_sbrk(intptr_t increment)
{
    return increment > 0 && refuses((size_t)increment) ? (void *)-1 : sbrk(increment);
}

int harness_brk(void *end)
{
    uintptr_t now = system_heap().end;
    return (uintptr_t)end > now && refuses((uintptr_t)end - now) ? -1 : brk(end);
}

void *harness_mmap(void *wish, size_t bytes, int access, int flags, int file, off_t offset)
{
    void *start = refuses(bytes) ? MAP_FAILED : mmap(wish, bytes, access, flags, file, offset);
    if (start != MAP_FAILED)
        note(start, bytes, true);
    return start;
}

/* Forgotten first, since another thread may be given the same pages at once. */
int harness_munmap(void *start, size_t bytes)
{
    if (whole_pages((uintptr_t)start) == (uintptr_t)start)
        note(start, bytes, false);
    return munmap(start, bytes);
}

void *harness_mremap(void *old, size_t old_bytes, size_t bytes, int flags, void *wish)
{
    if (refuses(bytes))
        return MAP_FAILED;
    note(old, old_bytes, false);
    void *start = mremap(old, old_bytes, bytes, flags, wish);
    note(start != MAP_FAILED ? start : old, start != MAP_FAILED ? bytes : old_bytes, true);
    return start;
}
