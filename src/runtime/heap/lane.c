#include "runtime/heap/lane.h"

enum { NESTED_LANE = 0, LANES = 65 };

THREAD_LOCAL struct lane *own_lane;
THREAD_LOCAL unsigned world_depth;

static struct lane lanes[LANES];
static size_t lanes_used = NESTED_LANE + 1;
static struct lock world_lock;

void world_take(void)
{
    if (world_depth++ > 0)
        return;
    lock_take(&world_lock);
    for (size_t i = 0; i < lanes_used; i++)
        lock_take(&lanes[i].lock);
}

void world_release(void)
{
    if (--world_depth > 0)
        return;
    for (size_t i = 0; i < lanes_used; i++)
        lock_release(&lanes[i].lock);
    lock_release(&world_lock);
}

struct lane *lane_number(size_t index)
{
    return index < lanes_used ? &lanes[index] : NULL;
}

static struct lane *assign(void)
{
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

struct lane *lane_enter(bool nested)
{
    struct lane *lane = nested ? &lanes[NESTED_LANE] : own_lane != NULL ? own_lane : assign();
    /* A signal handler may have interrupted this thread while it held the world. */
    if (LIKELY(world_depth == 0))
        lock_take(&lane->lock);
    return lane;
}

void lane_end_thread(void)
{
    if (own_lane == NULL)
        return;
    lock_take(&world_lock);
    own_lane->threads--;
    lock_release(&world_lock);
}
