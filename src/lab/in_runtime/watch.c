/* The arenas that are open in this process, whichever library holds them. */
#include "lab/arena/watch.h"
#include "base/thread.h"
#include "runtime/joint/joint.h"
#include "runtime/shadow/blocks.h"
#include "runtime/trace/trimming.h"

/* The one that serves malloc, and those of the two course interfaces. */
enum { MOST_ARENAS = 4 };

static struct {
    atomic_bool taken;
    _Atomic uintptr_t end; /* 0 until `arena` is filled in */
    struct watched_arena arena;
} watched[MOST_ARENAS];

static THREAD_LOCAL unsigned depth;
static THREAD_LOCAL bool was_busy;

static void open_arena(struct watched_arena arena)
{
    for (size_t i = 0; i < MOST_ARENAS; i++) {
        if (!atomic_exchange(&watched[i].taken, true)) {
            watched[i].arena = arena;
            watched[i].end = arena.space.end;
            return;
        }
    }
}

/* A word that is shared with other bytes keeps its mark. */
static struct range whole_words(struct range bytes)
{
    uintptr_t start = align_up(bytes.start, SHADOW_WORD);
    return (struct range){start, max_size(start, align_down(bytes.end, SHADOW_WORD))};
}

static void close_arena(struct range space)
{
    for (size_t i = 0; i < MOST_ARENAS; i++) {
        if (watched[i].end == space.end && watched[i].arena.space.start == space.start) {
            watched[i].end = 0;
            watched[i].taken = false;
        }
    }
    struct range words = whole_words(space);
    if (shadow_active())
        shadow_space_unmapped(
            (struct range){words.start, shadow_readable_end(words.start, words.end)});
}

static void forbid(struct range bytes)
{
    if (shadow_space_mapped(bytes))
        shadow_forbid(whole_words(bytes));
}

static void allocated(struct range bytes, uintptr_t unset_from)
{
    if (shadow_space_mapped(bytes))
        shadow_block_allocated(bytes, unset_from);
}

static void enter(void)
{
    bool busy = thread_enter();
    if (depth++ == 0)
        was_busy = busy;
}

static void leave(void)
{
    if (--depth == 0)
        thread_leave(was_busy);
}

const struct arena_watch __heapguard_arena_watch_1 = {
    open_arena, close_arena, forbid, allocated, enter, leave,
};

/* The arena's library has a store of stacks of its own. */
static stack_id adopt(const struct watched_arena *arena, stack_id id)
{
    if (arena->stack == trace_stack)
        return id;
    struct stack stack = arena->stack(id);
    return stack.count > 0 ? trimming_store(stack.pcs, min_size(stack.count, options.frames))
                           : STACK_NONE;
}

bool lab_find_block(uintptr_t address, struct block_facts *block)
{
    for (size_t i = 0; i < MOST_ARENAS; i++) {
        const struct watched_arena *arena = &watched[i].arena;
        if (address < watched[i].end && address >= arena->space.start &&
            arena->find(arena->arena, address, block)) {
            block->alloc_stack = adopt(arena, block->alloc_stack);
            block->free_stack = adopt(arena, block->free_stack);
            return true;
        }
    }
    return false;
}
