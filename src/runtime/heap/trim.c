#include "runtime/heap/trim.h"

#include "runtime/heap/fenced.h"
#include "runtime/heap/queue.h"

void heap_trim(bool all)
{
    world_take();
    for (size_t i = 0; lane_number(i) != NULL; i++) {
        lane_number(i)->next_block = (struct block){0};
        if (all)
            queue_drain(lane_number(i));
    }
    slab_trim(all);
    fenced_trim(all);
    world_release();
}
