/* The fixed arena in the role of malloc, for the `arena` option. The process heap then holds only
 * heapguard's own blocks, so any other pointer is the arena's to judge. */
#include "lab/arena/arena.h"
#include "lab/arena/space.h"
#include "lab/arena/view.h"
#include "runtime/joint/joint.h"

#include <string.h>
#include <unistd.h>

static struct arena arena;

static bool is_in_heap(const void *pointer)
{
    return span_at((uintptr_t)pointer) != NULL;
}

static void *allocate(const struct request *request)
{
    if (request->call.nested)
        return heap_allocator.allocate(request);
    struct arena_call call = {"malloc", request->call.stack, request->number};
    void *block = arena_allocate(&arena, request->size, request->alignment, call);
    return block != NULL && request->zeroed ? memset(block, 0, request->size) : block;
}

static void *resize(void *pointer, const struct request *request)
{
    struct arena_call call = {"realloc", request->call.stack, request->number};
    return is_in_heap(pointer) ? heap_allocator.resize(pointer, request)
                               : arena_resize(&arena, pointer, request->size, call);
}

static void free_block(void *pointer, const struct call *call)
{
    if (is_in_heap(pointer))
        heap_allocator.free(pointer, call);
    else
        arena_free(&arena, pointer, (struct arena_call){call->name, call->stack, 0});
}

static bool find(uintptr_t address, struct block_facts *block)
{
    return range_holds(arena.space, address) ? arena_find(&arena, address, block)
                                             : heap_allocator.find(address, block);
}

static size_t check(const char *call, const ucontext_t *crash)
{
    size_t damaged = arena_check(&arena, call);
    return damaged + heap_allocator.check(call, crash);
}

static struct usage usage(void)
{
    lock_acquire(&arena.lock);
    size_t live = arena.totals.live_bytes;
    lock_release(&arena.lock);
    return (struct usage){live, options.arena};
}

static void lock(void)
{
    lock_acquire(&arena.lock);
    heap_allocator.lock();
}

static void unlock(void)
{
    heap_allocator.unlock();
    lock_release(&arena.lock);
}

static void visit_blocks(block_visitor *visit, void *argument)
{
    arena_visit(&arena, visit, argument);
}

void lab_start(void)
{
    static const struct allocator arena_allocator = {
        allocate, resize, free_block, find, check, usage, lock, unlock, visit_blocks,
    };
    if (options.arena == 0)
        return;
    struct range space = space_map(options.arena);
    arena.settings = arena_settings_from_options();
    if (space.start == 0 || !arena_open(&arena, space)) {
        char buffer[128];
        struct text error = TEXT_OVER(buffer);
        text_format(&error, "heapguard: arena=%zu: there is not that much memory\n", options.arena);
        text_write(&error, STDERR_FILENO);
        _exit(STATUS_BAD_USAGE);
    }
    allocator = &arena_allocator;
}
