#include "runtime/heap/thread_heap.h"

enum { NESTED_HEAP = 0, THREAD_HEAPS = 65 };

THREAD_LOCAL struct thread_heap *own_heap;
THREAD_LOCAL unsigned world_depth;

static struct thread_heap thread_heaps[THREAD_HEAPS];
static size_t heaps_used = NESTED_HEAP + 1;
static struct lock world_lock;

void world_acquire(void)
{
    if (world_depth++ > 0)
        return;
    lock_acquire(&world_lock);
    for (size_t i = 0; i < heaps_used; i++)
        lock_acquire(&thread_heaps[i].lock);
}

void world_release(void)
{
    if (--world_depth > 0)
        return;
    for (size_t i = 0; i < heaps_used; i++)
        lock_release(&thread_heaps[i].lock);
    lock_release(&world_lock);
}

struct thread_heap *thread_heap_at(size_t index)
{
    return index < heaps_used ? &thread_heaps[index] : NULL;
}

static struct thread_heap *assign(void)
{
    world_acquire();
    struct thread_heap *quietest = NULL;
    for (size_t i = NESTED_HEAP + 1; i < heaps_used; i++)
        if (quietest == NULL || thread_heaps[i].threads < quietest->threads)
            quietest = &thread_heaps[i];
    if (quietest == NULL || (quietest->threads > 0 && heaps_used < THREAD_HEAPS)) {
        quietest = &thread_heaps[heaps_used++];
        lock_acquire(&quietest->lock);
    }
    quietest->threads++;
    own_heap = quietest;
    world_release();
    return quietest;
}

struct thread_heap *thread_heap_enter(bool nested)
{
    struct thread_heap *heap = nested             ? &thread_heaps[NESTED_HEAP]
                               : own_heap != NULL ? own_heap
                                                  : assign();
    /* A signal handler may have interrupted this thread while it held the world. */
    if (LIKELY(world_depth == 0))
        lock_acquire(&heap->lock);
    return heap;
}

void thread_heap_end_thread(void)
{
    if (own_heap == NULL)
        return;
    lock_acquire(&world_lock);
    own_heap->threads--;
    lock_release(&world_lock);
}
