#include "lab/arena/malloc_arena.h"

#include "lab/arena/arena.h"
#include "lab/arena/space.h"
#include "lab/arena/view.h"

static struct arena arena;

bool malloc_arena_start(void)
{
    struct range space = space_map(options.arena);
    arena.settings = arena_settings_from_options();
    return space.start != 0 && arena_open(&arena, space);
}

void *malloc_arena_allocate(size_t size, size_t alignment, uint32_t number, stack_id stack)
{
    return arena_allocate(&arena, size, alignment, (struct arena_call){"malloc", stack, number});
}

void *malloc_arena_resize(void *pointer, size_t size, uint32_t number, stack_id stack)
{
    return arena_resize(&arena, pointer, size, (struct arena_call){"realloc", stack, number});
}

void malloc_arena_release(void *pointer, stack_id stack, const char *call)
{
    arena_release(&arena, pointer, (struct arena_call){.name = call, .stack = stack});
}

bool malloc_arena_holds(uintptr_t address)
{
    return range_holds(arena.space, address);
}

bool malloc_arena_find(uintptr_t address, struct block_facts *block)
{
    return malloc_arena_holds(address) && arena_find(&arena, address, block);
}

size_t malloc_arena_check(const char *call)
{
    return arena_check(&arena, call);
}

void malloc_arena_lock(void)
{
    lock_acquire(&arena.lock);
}

void malloc_arena_unlock(void)
{
    lock_release(&arena.lock);
}

void malloc_arena_visit(block_visitor *visit, void *argument)
{
    arena_visit(&arena, visit, argument);
}
