#include "runtime/joint/joint.h"

#include "runtime/heap/heap.h"
#include "runtime/heap/walk.h"

const struct allocator heap_allocator = {
    heap_allocate, heap_resize,   heap_free,     lookup_block, walk_everything,
    totals_usage,  world_acquire, world_release, lookup_visit,
};

const struct allocator *allocator = &heap_allocator;
