#include "runtime/heap/trim.h"

#include "runtime/heap/fenced.h"
#include "runtime/heap/queue.h"

void heap_trim(bool all)
{
    world_acquire();
    for (size_t i = 0; thread_heap_at(i) != NULL; i++) {
        thread_heap_at(i)->next_block = (struct block){0};
        if (all)
            queue_drain(thread_heap_at(i));
    }
    slab_trim(all);
    fenced_trim(all);
    world_release();
}
