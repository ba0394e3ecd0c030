#include "runtime/leaks/targets.h"

#include "base/options.h"
#include "base/pages.h"
#include "lab/arena/malloc_arena.h"
#include "runtime/heap/block.h"

/* The arena has no index by address, so a check makes one. */
struct arena_block {
    struct block_facts facts;
    unsigned char mark;
    bool excused; /* for this check only */
};

static struct arena_block *arena_blocks;
static size_t arena_count;
static uint64_t last_excused;

static void add_arena_block(const struct block_facts *facts, void *argument)
{
    (void)argument;
    if (arena_blocks != NULL)
        arena_blocks[arena_count].facts = *facts;
    arena_count++;
}

bool targets_open(uint64_t excused_up_to)
{
    last_excused = excused_up_to;
    if (options.arena != 0)
        malloc_arena_visit(add_arena_block, NULL);
    if (arena_count == 0)
        return true;
    arena_blocks = pages_map(arena_count * sizeof *arena_blocks);
    arena_count = 0;
    if (arena_blocks != NULL)
        malloc_arena_visit(add_arena_block, NULL);
    return arena_blocks != NULL;
}

void targets_close(void)
{
    if (arena_blocks != NULL)
        pages_unmap(arena_blocks, arena_count * sizeof *arena_blocks);
    arena_blocks = NULL;
    arena_count = 0;
}

static struct target arena_target(struct arena_block *block)
{
    const struct block_facts *facts = &block->facts;
    return (struct target){{facts->address, facts->address + facts->size},
                           &block->mark,
                           facts->alloc_stack,
                           facts->number,
                           facts->number <= last_excused || block->excused};
}

/* The last that starts at or below the address, or the first. */
static struct arena_block *arena_block_at(uintptr_t address)
{
    size_t low = 0;
    for (size_t high = arena_count; high - low > 1;) {
        size_t middle = low + (high - low) / 2;
        if (arena_blocks[middle].facts.address <= address)
            low = middle;
        else
            high = middle;
    }
    return &arena_blocks[low];
}

static struct target heap_target(struct block block)
{
    const struct record *record = block_record(block);
    return (struct target){block_bytes(block), &block.span->marks[block.slot], record->alloc_stack,
                           record->number,
                           record->number <= last_excused || block_flags(block) & FLAG_EXCUSED};
}

struct target target_at(uintptr_t address)
{
    struct target target = {0};
    struct block block = block_at(address);
    if (block.span != NULL && block_state(block) == STATE_LIVE)
        target = heap_target(block);
    else if (arena_count > 0 && malloc_arena_holds(address))
        target = arena_target(arena_block_at(address));
    return address >= target.bytes.start && address <= target.bytes.end ? target
                                                                        : (struct target){0};
}

void targets_each(void (*visit)(struct target target, void *argument), void *argument)
{
    FOR_EACH_BLOCK (block)
        if (block_state(block) == STATE_LIVE)
            visit(heap_target(block), argument);
    for (size_t i = 0; i < arena_count; i++)
        visit(arena_target(&arena_blocks[i]), argument);
}

struct block_facts target_facts(struct target target)
{
    struct block block = block_at(target.bytes.start);
    return block.span != NULL ? block_facts(block) : arena_block_at(target.bytes.start)->facts;
}

uintptr_t target_allocator(struct target target)
{
    struct stack stack = trace_stack(target.stack);
    return stack.count > 0 ? stack.pcs[0] : 0;
}

void target_excuse(struct target target)
{
    struct block block = block_at(target.bytes.start);
    if (block.span != NULL)
        block_set_flag(block, FLAG_EXCUSED);
    else
        arena_block_at(target.bytes.start)->excused = true;
}
