#include "runtime/heap/inherited.h"

#include "base/pages.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Bits of an entry of the kernel's pagemap. A fence counts as swapped out. */
enum { EXCLUSIVE = 56, FENCE = 58, SWAPPED = 62, ENTRIES_AT_ONCE = 448 };

/* One page holds it all, as a child pays for each that it writes. */
static _Alignas(4 * KIB) struct {
    bool is_childless_child;
    int descriptor, saved_errno;
    struct range pages; /* by number: those that `entries` describes */
    uint64_t entries[ENTRIES_AT_ONCE];
} map;

/* A parent shares even the pages that it has written. */
void inherited_after_fork(bool in_child)
{
    if (map.is_childless_child != in_child)
        map.is_childless_child = in_child;
}

/* Bare system calls, as these are no points of cancellation, and no descriptors of the program's. */
bool inherited_open(void)
{
    if (!map.is_childless_child)
        return false;
    map.saved_errno = errno;
    map.pages = (struct range){0};
    map.descriptor = (int)syscall(SYS_openat, AT_FDCWD, "/proc/self/pagemap", O_RDONLY | O_CLOEXEC);
    errno = map.saved_errno;
    return map.descriptor >= 0;
}

void inherited_close(void)
{
    syscall(SYS_close, map.descriptor);
    errno = map.saved_errno;
}

static bool may_be_written(uintptr_t page, uintptr_t end_page)
{
    if (!range_holds(map.pages, page)) {
        size_t count = min_size(end_page - page, ENTRIES_AT_ONCE);
        size_t bytes = count * sizeof *map.entries;
        bool whole = syscall(SYS_pread64, map.descriptor, map.entries, bytes, page * sizeof *map.entries) == (long)bytes;
        map.pages = (struct range){page, whole ? page + count : page};
        if (!whole)
            return true;
    }
    uint64_t entry = map.entries[page - map.pages.start];
    return (entry >> EXCLUSIVE | (entry >> SWAPPED & ~entry >> FENCE)) & 1;
}

struct range inherited_next_written(struct range bytes)
{
    const size_t size = page_size();
    const uintptr_t end_page = (bytes.end + size - 1) / size;
    uintptr_t first = bytes.start / size;
    while (first < end_page && !may_be_written(first, end_page))
        first++;
    uintptr_t last = first;
    while (last < end_page && may_be_written(last, end_page))
        last++;
    return (struct range){min_size(max_size(first * size, bytes.start), bytes.end), min_size(last * size, bytes.end)};
}
