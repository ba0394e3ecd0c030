/* Correct, for mem.h: boundary tags, a list with the newest hole first, control data inside the
 * arena, and splits that give out the far end. mem_show gives a block's bytes without its tags. */
#include "mem.h"
#include "mem_os.h"
#include "mem_space.h"

struct mem_free_block_s {
    size_t tag; /* the whole size, and 1 if busy */
    mem_free_block_t *next, *previous;
};

struct control {
    mem_free_block_t *holes;
    mem_fit_function_t *fit;
    char statistics[496];
    size_t prologue;
};

enum { TAG = sizeof(size_t), SMALLEST = sizeof(mem_free_block_t) + TAG };

#define CONTROL ((struct control *)mem_space_get_addr())
#define AT(block, offset) ((mem_free_block_t *)((char *)(block) + (offset)))
#define SIZE(block) ((block)->tag & ~(size_t)1)

static void set_tags(mem_free_block_t *block, size_t size, size_t busy)
{
    block->tag = *(size_t *)((char *)block + size - TAG) = size | busy;
}

static void unlink_hole(mem_free_block_t *hole)
{
    *(hole->previous != NULL ? &hole->previous->next : &CONTROL->holes) = hole->next;
    if (hole->next != NULL)
        hole->next->previous = hole->previous;
}

static void push_hole(mem_free_block_t *hole, size_t size)
{
    set_tags(hole, size, 0);
    hole->previous = NULL;
    hole->next = CONTROL->holes;
    if (hole->next != NULL)
        hole->next->previous = hole;
    CONTROL->holes = hole;
}

void mem_init(void)
{
    size_t size = mem_space_get_size() - sizeof(struct control) - TAG;
    *CONTROL = (struct control){.fit = mem_first_fit, .prologue = 1};
    push_hole(AT(CONTROL + 1, 0), size);
    *(size_t *)AT(CONTROL + 1, size) = 1;
}

void *mem_alloc(size_t size)
{
    if (size == 0 || size > mem_space_get_size())
        return NULL;
    size = (size + 7) / 8 * 8 + 2 * TAG;
    size = size < SMALLEST ? SMALLEST : size;
    mem_free_block_t *block = CONTROL->fit(CONTROL->holes, size);
    if (block == NULL)
        return NULL;
    size_t rest = SIZE(block) - size;
    if (rest >= SMALLEST) {
        set_tags(block, rest, 0);
        block = AT(block, rest);
    } else {
        unlink_hole(block);
        size += rest;
    }
    set_tags(block, size, 1);
    return AT(block, TAG);
}

void mem_free(void *pointer)
{
    if (pointer == NULL)
        return;
    mem_free_block_t *block = AT(pointer, -TAG);
    size_t size = SIZE(block), before = ((size_t *)block)[-1], after = *(size_t *)AT(block, size);
    if (!(after & 1)) {
        unlink_hole(AT(block, size));
        size += after;
    }
    if (!(before & 1)) {
        unlink_hole(block = AT(block, -(ptrdiff_t)before));
        size += before;
    }
    push_hole(block, size);
}

size_t mem_get_size(void *pointer)
{
    return SIZE(AT(pointer, -TAG)) - 2 * TAG;
}

void mem_show(void (*print)(void *, size_t, int))
{
    for (char *at = (char *)(CONTROL + 1); *(size_t *)at != 1; at += SIZE(AT(at, 0)))
        print(at + TAG, mem_get_size(at + TAG), !(AT(at, 0)->tag & 1));
}

void mem_set_fit_handler(mem_fit_function_t *fit)
{
    CONTROL->fit = fit;
}

/* `sign` says which way sizes are preferred, if any. */
static mem_free_block_t *choose(mem_free_block_t *hole, size_t size, int sign)
{
    mem_free_block_t *chosen = NULL;
    for (; hole != NULL; hole = hole->next)
        if (SIZE(hole) >= size && (chosen == NULL || sign * (long)(SIZE(hole) - SIZE(chosen)) > 0))
            chosen = hole;
    return chosen;
}

mem_free_block_t *mem_first_fit(mem_free_block_t *head, size_t size)
{
    return choose(head, size, 0);
}

mem_free_block_t *mem_best_fit(mem_free_block_t *head, size_t size)
{
    return choose(head, size, -1);
}

mem_free_block_t *mem_worst_fit(mem_free_block_t *head, size_t size)
{
    return choose(head, size, 1);
}
