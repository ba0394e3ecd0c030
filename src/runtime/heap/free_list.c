#include "runtime/heap/free_list.h"

#include "runtime/heap/slot.h"

#define EPOCH_WITHOUT_QUARANTINE (256 * KIB)

/* By default, the quarantine is large for as long as a student's program lasts. One that goes on to
 * free several times as much gets one that fits the cache, where a large one would slow all its
 * work by a quarter. Rebuilt code is stopped at any use of a held block, so it gets more. */
enum { LARGE_FOR_ROUNDS = 4, SHRINK_FACTOR = 8, FACTOR_FOR_REBUILT_CODE = 3 };

/* It also holds about so many blocks at most, as each has a record besides. */
enum { MOST_BLOCKS = 65536 };

/* A block that is larger than the quarantine is still held for FEWEST_EPOCHS. */
enum { EPOCHS_IN_QUARANTINE = 16, FEWEST_EPOCHS = 4, EPOCHS_UNTIL_SURPLUS = 4 };

/* The thread heaps that have had an epoch, and what their quarantines hold together. */
static _Atomic size_t sharers, held_by_all;

void free_list_flush(struct thread_heap *heap)
{
    slab_free_batch(heap->evicted, heap->evicted_count);
    heap->evicted_count = 0;
}

/* Threads share the default quarantine. Each may use what the others do not, or else its part. */
static size_t quarantine_size(const struct thread_heap *heap)
{
    if (options.quarantine_given)
        return options.quarantine;
    size_t mean_slot = max_size(heap->freed_bytes / max_size(heap->totals.frees, 1),
                                slot_bytes(BLOCK_PREFIX, PATTERN_WORD, false));
    size_t factor = shadow_active() ? FACTOR_FOR_REBUILT_CODE : 1;
    size_t whole = factor * options.quarantine;
    size_t threads = max_size(sharers, 1);
    if (heap->freed_bytes >= LARGE_FOR_ROUNDS * whole / threads)
        return whole / max_size(threads, SHRINK_FACTOR);
    whole = min_size(whole, factor * MOST_BLOCKS * mean_slot);
    return max_size(whole / threads, whole - min_size(held_by_all - heap->held_bytes, whole));
}

static void release_epoch(struct thread_heap *heap, const struct epoch *epoch)
{
    for (size_t size_class = 0; size_class < CLASS_COUNT; size_class++) {
        struct free_list *list = &heap->lists[size_class];
        if ((int32_t)(epoch->pushed[size_class] - list->reusable_end) > 0)
            list->reusable_end = epoch->pushed[size_class];
    }
}

/* A class that is still being freed evicts its surplus a block at a time, so that each link is
 * fetched while the program runs. Only what is left over goes here, link after link. */
static void evict_surplus(struct thread_heap *heap)
{
    for (struct free_list *list = heap->lists; list < heap->lists + CLASS_COUNT; list++) {
        while (free_list_has_surplus(list) && free_list_evict(heap, list))
            continue;
        list->surplus_end = list->reusable_end;
    }
    free_list_flush(heap);
}

static void end_epoch(struct thread_heap *heap, size_t quarantine)
{
    if (heap->epoch == 0)
        sharers++;
    struct epoch *ended = &heap->epochs[heap->epoch++ % EPOCHS_KEPT];
    ended->freed_bytes = heap->epoch_start = heap->freed_bytes;
    for (size_t size_class = 0; size_class < CLASS_COUNT; size_class++)
        ended->pushed[size_class] = heap->lists[size_class].pushed;
    if (heap->epoch % EPOCHS_UNTIL_SURPLUS == 0)
        evict_surplus(heap);
    for (; heap->epoch - heap->oldest_epoch > FEWEST_EPOCHS; heap->oldest_epoch++) {
        const struct epoch *oldest = &heap->epochs[heap->oldest_epoch % EPOCHS_KEPT];
        if (heap->freed_bytes - oldest->freed_bytes < quarantine &&
            heap->epoch - heap->oldest_epoch < EPOCHS_KEPT)
            break;
        release_epoch(heap, oldest);
    }
    size_t held = min_size(heap->freed_bytes, quarantine);
    if (held != heap->held_bytes)
        held_by_all += held - heap->held_bytes;
    heap->held_bytes = held;
}

void free_list_age(struct thread_heap *heap)
{
    size_t quarantine = quarantine_size(heap);
    size_t length = quarantine != 0 ? quarantine / EPOCHS_IN_QUARANTINE : EPOCH_WITHOUT_QUARANTINE;
    if (heap->freed_bytes - heap->epoch_start >= length)
        end_epoch(heap, quarantine);
}

void free_list_drain(struct thread_heap *heap)
{
    for (struct free_list *list = heap->lists; list < heap->lists + CLASS_COUNT; list++)
        list->surplus_end = list->reusable_end = list->pushed;
    evict_surplus(heap);
    for (size_t size_class = 0; size_class < CLASS_COUNT; size_class++) {
        struct run *run = &heap->lists[size_class].run;
        for (; run->slots != 0; run->slots &= run->slots - 1)
            slab_free_batch(&(uintptr_t){run_first(run, class_slot_size(size_class)).data}, 1);
    }
}

void free_list_abandon(struct thread_heap *heap, struct free_list *list)
{
    list->head.data = list->tail = 0;
    list->popped = list->surplus_end = list->reusable_end = list->pushed;
    heap->next_node = 0;
}

COLD uintptr_t free_list_restart(struct thread_heap *heap, struct free_list *list, struct slot slot)
{
    uintptr_t damaged = list->tail;
    free_list_abandon(heap, list);
    free_list_push(list, slot);
    return damaged;
}
