#include "heap/queue.h"

#include <string.h>

enum { BATCH = 64 };

static void give_back_ripe(struct lane *lane, struct queue *queue)
{
    struct block batch[BATCH];
    size_t count = 0;
    uintptr_t next = 0;
    while (queue->ripe > 0 && queue->head != 0 && queue_follow(queue->head, &next)) {
        batch[count++] = block_at(queue->head);
        queue_pop(lane, queue, next);
        if (count == BATCH) {
            slab_give_back(batch, count);
            count = 0;
        }
    }
    if (count > 0)
        slab_give_back(batch, count);
}

void queue_next_epoch(struct lane *lane)
{
    lane->epoch_bytes = 0;
    lane->age = (lane->age + 1) % AGES;
    for (struct queue *queue = lane->queues; queue < lane->queues + CLASS_COUNT; queue++) {
        give_back_ripe(lane, queue);
        queue->ripe += queue->ageing[lane->age];
        queue->ageing[lane->age] = 0;
    }
}

void queue_drain(struct lane *lane)
{
    for (size_t age = 0; age <= AGES; age++)
        queue_next_epoch(lane);
    for (struct queue *queue = lane->queues; queue < lane->queues + CLASS_COUNT; queue++) {
        for (struct run *run = &queue->run; run->slots != 0; run->slots &= run->slots - 1) {
            size_t slot = run->first.slot + (size_t)__builtin_ctzll(run->slots);
            slab_give_back(&(struct block){run->first.span, slot}, 1);
        }
    }
}

void queue_abandon(struct lane *lane, struct queue *queue)
{
    queue->head = queue->tail = 0;
    queue->ripe = 0;
    memset(queue->ageing, 0, sizeof queue->ageing);
    lane->next_node = 0;
}
