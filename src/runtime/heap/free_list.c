#include "runtime/heap/free_list.h"

#include "runtime/shadow/shadow.h"

#include <string.h>

#define EPOCH_WITHOUT_QUARANTINE MIB

/* By default, the quarantine is large for as long as a student's program lasts. A thread that goes
 * on to free several times as much gets one that fits the cache, where a large one would slow all
 * its work by a quarter. Rebuilt code is stopped at any use of a held block, so it gets more. */
enum { LARGE_FOR_ROUNDS = 4, SHRINK_FACTOR = 8, FACTOR_FOR_REBUILT_CODE = 3 };

void free_list_flush(struct thread_heap *heap)
{
    slab_free_batch(heap->evicted, heap->evicted_count);
    heap->evicted_count = 0;
}

/* A class that is still being freed evicts its surplus a block at a time, so that each link is
 * fetched while the program runs. Only what is left over goes here, link after link. */
static void next_epoch(struct thread_heap *heap)
{
    heap->epoch_bytes = 0;
    heap->age = (heap->age + 1) % AGES;
    for (struct free_list *list = heap->lists; list < heap->lists + CLASS_COUNT; list++) {
        while (list->surplus > 0 && free_list_evict(heap, list))
            continue;
        list->surplus = list->reusable;
        list->reusable += list->quarantined[heap->age];
        list->quarantined[heap->age] = 0;
    }
    free_list_flush(heap);
}

static size_t epoch_length(const struct thread_heap *heap)
{
    size_t quarantine = options.quarantine;
    if (!options.quarantine_given && shadow_active())
        quarantine *= FACTOR_FOR_REBUILT_CODE;
    if (!options.quarantine_given && heap->epochs >= LARGE_FOR_ROUNDS * (AGES - 1))
        quarantine /= SHRINK_FACTOR;
    return quarantine != 0 ? quarantine / (AGES - 1) : EPOCH_WITHOUT_QUARANTINE;
}

void free_list_age(struct thread_heap *heap, size_t bytes)
{
    heap->epoch_bytes += bytes;
    if (heap->epoch_bytes >= epoch_length(heap)) {
        heap->epochs++;
        next_epoch(heap);
    }
}

void free_list_drain(struct thread_heap *heap)
{
    /* Through every age, then reusable, then surplus. */
    for (size_t age = 0; age < AGES + 2; age++)
        next_epoch(heap);
    for (size_t size_class = 0; size_class < CLASS_COUNT; size_class++) {
        struct run *run = &heap->lists[size_class].run;
        for (; run->slots != 0; run->slots &= run->slots - 1)
            slab_free_batch(&(uintptr_t){run_first(run, class_slot_size(size_class)).data}, 1);
    }
}

void free_list_abandon(struct thread_heap *heap, struct free_list *list)
{
    list->head.data = list->tail = 0;
    list->reusable = list->surplus = 0;
    memset(list->quarantined, 0, sizeof list->quarantined);
    heap->next_node = 0;
}

COLD uintptr_t free_list_restart(struct thread_heap *heap, struct free_list *list, struct slot slot)
{
    uintptr_t damaged = list->tail;
    free_list_abandon(heap, list);
    free_list_push(heap, list, slot);
    return damaged;
}
