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
    int descriptor;
    struct range pages; /* by number: those that `entries` describes */
    uint64_t entries[ENTRIES_AT_ONCE];
} map;

/* A parent shares even the pages that it has written. */
void inherited_after_fork(bool in_child)
{
    if (map.is_childless_child != in_child)
        map.is_childless_child = in_child;
}

static bool may_be_written(uintptr_t page, uintptr_t end_page)
{
    if (!range_holds(map.pages, page)) {
        size_t count = min_size(end_page - page, ENTRIES_AT_ONCE);
        size_t bytes = count * sizeof *map.entries;
        bool whole = syscall(SYS_pread64, map.descriptor, map.entries, bytes,
                             page * sizeof *map.entries) == (long)bytes;
        map.pages = (struct range){page, whole ? page + count : page};
        if (!whole)
            return true;
    }
    uint64_t entry = map.entries[page - map.pages.start];
    return (entry >> EXCLUSIVE | (entry >> SWAPPED & ~entry >> FENCE)) & 1;
}

static struct block search_span(struct span *span, block_test *test, uint64_t argument)
{
    const size_t size = page_size();
    const uintptr_t end = span->base + span->used_slots * span->slot_size;
    size_t slot = 0;
    for (uintptr_t at = span->base; slot < span->used_slots && at < end; at += size) {
        /* A large block has only a few pages of guards, among many that we would ask about. */
        if (span->kind != SPAN_LARGE && !may_be_written(at / size, align_up(end, size) / size))
            continue;
        size_t last = span_slot_of(span, min_size(at + size, end) - 1);
        for (slot = max_size(slot, span_slot_of(span, at)); slot <= last; slot++)
            if (test((struct block){span, slot}, argument))
                return (struct block){span, slot};
    }
    return (struct block){0};
}

/* By bare system calls, which are no points of cancellation, nor taken for the program's. */
bool inherited_search_others(block_test *test, uint64_t argument, struct block *found)
{
    if (!map.is_childless_child)
        return false;
    int saved_errno = errno;
    map.pages = (struct range){0};
    map.descriptor = (int)syscall(SYS_openat, AT_FDCWD, "/proc/self/pagemap", O_RDONLY | O_CLOEXEC);
    *found = (struct block){0};
    if (map.descriptor >= 0) {
        for (struct span *span = newest_span; span != NULL && found->span == NULL;
             span = span->older)
            *found = search_span(span, test, argument);
        syscall(SYS_close, map.descriptor);
    }
    errno = saved_errno;
    return map.descriptor >= 0;
}
