/* The policy half of mem_os.h. The three policies use only what a student's own can. */
#include "heapguard/mem_os.h"

#include "lab/courses/library.h"

EXPORT mem_free_block_t *mem_free_block_next(mem_free_block_t *block)
{
    library_enter();
    uintptr_t next = arena_next_free(&mem_arena, (uintptr_t)block, __func__);
    library_leave();
    return (mem_free_block_t *)next;
}

EXPORT size_t mem_free_block_size(mem_free_block_t *block)
{
    library_enter();
    struct arena_tile tile;
    bool found = arena_tile_at(&mem_arena, (uintptr_t)block, &tile);
    library_leave();
    return found ? tile.room : 0;
}

EXPORT mem_free_block_t *mem_first_fit(mem_free_block_t *head, size_t size)
{
    while (head != NULL && mem_free_block_size(head) < size)
        head = mem_free_block_next(head);
    return head;
}

/* Of the blocks that have room, the smallest or else the largest. */
static mem_free_block_t *extreme_fit(mem_free_block_t *head, size_t size, bool smallest)
{
    mem_free_block_t *chosen = NULL;
    size_t chosen_room = 0;
    for (mem_free_block_t *block = head; block != NULL; block = mem_free_block_next(block)) {
        size_t room = mem_free_block_size(block);
        bool better = smallest ? room < chosen_room : room > chosen_room;
        if (room >= size && (chosen == NULL || better)) {
            chosen = block;
            chosen_room = room;
        }
    }
    return chosen;
}

EXPORT mem_free_block_t *mem_best_fit(mem_free_block_t *head, size_t size)
{
    return extreme_fit(head, size, true);
}

EXPORT mem_free_block_t *mem_worst_fit(mem_free_block_t *head, size_t size)
{
    return extreme_fit(head, size, false);
}
