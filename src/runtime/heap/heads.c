#include "runtime/heap/heads.h"

#include "base/pages.h"

#include <sys/mman.h>

/* A chunk is aligned to its size, so that a head finds it. Its memory is handed out only once. */
#define CHUNK (4 * HUGE_PAGE)

struct chunk {
    void *mapping;
    size_t used, holders;
};

static struct lock heads_lock;
static struct chunk *current; /* one of its own holders */

static void let_go(struct chunk *chunk)
{
    if (chunk != NULL && --chunk->holders == 0)
        pages_unmap(chunk->mapping, 2 * CHUNK);
}

static struct chunk *create_chunk(void)
{
    void *mapping = pages_map(2 * CHUNK);
    if (mapping == NULL)
        return NULL;
    uintptr_t start = align_up((uintptr_t)mapping, CHUNK);
    pages_advise((struct range){start, start + CHUNK}, MADV_HUGEPAGE);
    struct chunk *chunk = (struct chunk *)start;
    *chunk = (struct chunk){mapping, CACHE_LINE, 1};
    return chunk;
}

void *heads_allocate(size_t bytes)
{
    void *head = NULL;
    lock_acquire(&heads_lock);
    if (current == NULL || current->used + bytes > CHUNK) {
        let_go(current);
        current = create_chunk();
    }
    if (current != NULL) {
        head = (char *)current + current->used;
        current->used += align_up(bytes, CACHE_LINE);
        current->holders++;
    }
    lock_release(&heads_lock);
    return head;
}

void heads_free(void *head, size_t bytes)
{
    uintptr_t start = (uintptr_t)head;
    struct range pages = {align_up(start, page_size()), align_down(start + bytes, page_size())};
    if (pages.start < pages.end)
        pages_advise(pages, MADV_DONTNEED);
    lock_acquire(&heads_lock);
    let_go((struct chunk *)align_down(start, CHUNK));
    lock_release(&heads_lock);
}
