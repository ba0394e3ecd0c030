#include "runtime/heap/metadata.h"

#include "base/pages.h"

#include <sys/mman.h>

/* A region is aligned to its size, so that it can be found from any part of it. Its memory is
 * handed out only once. */
#define REGION (4 * HUGE_PAGE)

struct region {
    void *mapping;
    size_t used, references;
};

static struct lock metadata_lock;
static struct region *current; /* one of its own references */

static void drop_reference(struct region *region)
{
    if (region != NULL && --region->references == 0)
        pages_unmap(region->mapping, 2 * REGION);
}

static struct region *create_region(void)
{
    void *mapping = pages_map(2 * REGION);
    if (mapping == NULL)
        return NULL;
    uintptr_t start = align_up((uintptr_t)mapping, REGION);
    pages_advise((struct range){start, start + REGION}, MADV_HUGEPAGE);
    struct region *region = (struct region *)start;
    *region = (struct region){mapping, CACHE_LINE, 1};
    return region;
}

void *metadata_allocate(size_t bytes)
{
    void *metadata = NULL;
    lock_acquire(&metadata_lock);
    if (current == NULL || current->used + bytes > REGION) {
        drop_reference(current);
        current = create_region();
    }
    if (current != NULL) {
        metadata = (char *)current + current->used;
        current->used += align_up(bytes, CACHE_LINE);
        current->references++;
    }
    lock_release(&metadata_lock);
    return metadata;
}

void metadata_free(void *metadata, size_t bytes)
{
    uintptr_t start = (uintptr_t)metadata;
    struct range pages = {align_up(start, page_size()), align_down(start + bytes, page_size())};
    if (pages.start < pages.end)
        pages_advise(pages, MADV_DONTNEED);
    lock_acquire(&metadata_lock);
    drop_reference((struct region *)align_down(start, REGION));
    lock_release(&metadata_lock);
}
