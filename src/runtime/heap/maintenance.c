#include "runtime/heap/maintenance.h"

#include "runtime/heap/fenced.h"
#include "runtime/heap/heap.h"
#include "runtime/heap/totals.h"

/* A thread that has freed this much walks blocks less often. Each is still checked when it is
 * freed, when it is reused, and at exit. */
#define BUSY_FROM (4 * MIB)
enum { BUSY_SLOWDOWN = 16 };

void heap_trim(bool all)
{
    world_acquire();
    for (size_t i = 0; thread_heap_at(i) != NULL; i++) {
        thread_heap_at(i)->next_block = (struct block){0};
        if (all)
            free_list_drain(thread_heap_at(i));
    }
    slab_trim(all);
    fenced_trim(all);
    world_release();
}

void maintenance_count(struct thread_heap *heap)
{
    totals_merge_if_due(&heap->totals);
    heap->freed_bytes += heap->recent_bytes;
    heap->recent_bytes = 0;
    free_list_age(heap);
}

void maintenance_run(struct thread_heap *heap, uintptr_t suspect, const char *call)
{
    size_t bytes = max_size(heap->recent_bytes, BLOCK_PREFIX);
    bool thorough = walk_is_thorough();
    heap->maintenance_after =
        thorough ? 0 : WALK_TURN_BYTES * (heap->freed_bytes < BUSY_FROM ? 1 : BUSY_SLOWDOWN);
    maintenance_count(heap);
    if (suspect == 0)
        suspect = walk_blocks(heap, bytes);
    thread_heap_leave(heap);
    if (suspect != 0)
        walk_examine(suspect, call);
    if (thorough)
        walk_after_free(call);
    if (slab_wants_trim() || fenced_wants_trim())
        heap_trim(false);
}
