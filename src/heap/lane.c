#include "heap/lane.h"

enum { NESTED_LANE = 0, LANES = 65 };

THREAD_LOCAL struct lane *own_lane;
THREAD_LOCAL bool holds_world;

static struct lane lanes[LANES];
static size_t lanes_used = NESTED_LANE + 1;
static struct lock world_lock;
static THREAD_LOCAL unsigned world_depth;

void world_take(void)
{
    if (world_depth++ > 0)
        return;
    lock_take(&world_lock);
    for (size_t i = 0; i < lanes_used; i++)
        lock_take(&lanes[i].lock);
    holds_world = true;
}

void world_release(void)
{
    if (--world_depth > 0)
        return;
    holds_world = false;
    for (size_t i = 0; i < lanes_used; i++)
        lock_release(&lanes[i].lock);
    lock_release(&world_lock);
}

struct lane *lane_number(size_t index)
{
    return index < lanes_used ? &lanes[index] : NULL;
}

struct lane *lane_assign(bool nested)
{
    if (nested)
        return &lanes[NESTED_LANE];
    world_take();
    struct lane *quietest = NULL;
    for (size_t i = NESTED_LANE + 1; i < lanes_used; i++)
        if (quietest == NULL || lanes[i].threads < quietest->threads)
            quietest = &lanes[i];
    if (quietest == NULL || (quietest->threads > 0 && lanes_used < LANES)) {
        quietest = &lanes[lanes_used++];
        lock_take(&quietest->lock);
    }
    quietest->threads++;
    own_lane = quietest;
    world_release();
    return quietest;
}

void lane_end_thread(void)
{
    if (own_lane == NULL)
        return;
    lock_take(&world_lock);
    own_lane->threads--;
    lock_release(&world_lock);
}
