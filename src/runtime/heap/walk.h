/* The walk over blocks and lists, and the reporting of what it finds. */
#pragma once

#include "runtime/heap/free_list.h"

/* Blocks are walked in turns, each after this many bytes have been freed. */
enum { WALK_TURN_BYTES = 1024 };

/* Other threads run during these two, so what they return is only a suspect, for walk_examine; or
 * else 0. Each goes on from where the thread heap last stopped. Hold the thread heap's lock. */

/* Follows one link, and starts fetching the next. `freed_into` has just grown. If it has more
 * blocks than are being reused, the link followed is that of its head, which goes back to its slab.
 */
INLINE uintptr_t walk_a_link(struct thread_heap *heap, struct free_list *freed_into)
{
    if (free_list_has_surplus(freed_into))
        return free_list_evict(heap, freed_into) ? 0 : freed_into->head.data;
    uintptr_t node = heap->next_node;
    uintptr_t next = 0;
    if (UNLIKELY(node == 0)) {
        heap->walked_class = (heap->walked_class + 1) % CLASS_COUNT;
        next = heap->lists[heap->walked_class].head.data;
    } else if (UNLIKELY(!free_list_peek(node, &next))) {
        heap->next_node = 0;
        return node;
    }
    heap->next_node = next;
    __builtin_prefetch((const void *)chunk_link(next));
    return 0;
}

/* Checks about as many bytes of blocks, live and freed, as have just been freed. */
uintptr_t walk_blocks(struct thread_heap *heap, size_t bytes);

/* Whether any free from now on may have to check everything. */
bool walk_is_thorough(void);

/* The rest take the world, and may report. Hold no lock. `call` is what noticed, or NULL. */

/* Reports any damage to the block at an address, or to the neighbour that caused it. */
void walk_examine(uintptr_t address, const char *call);

/* Checks every block and list, up to the first damage. That is set aside, and not reported.
 * Without a `call`, the child of a fork checks only what it has written: see inherited.h. */
bool walk_find_damage(const char *call, struct finding *finding);

/* Checks everything while the program is small, or under walk=full. */
void walk_after_free(const char *call);

/* Reports all damage, and returns in how many places it was. */
size_t walk_everything(const char *call, const ucontext_t *crash);
