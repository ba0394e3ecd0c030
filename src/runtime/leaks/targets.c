#include "runtime/leaks/targets.h"

#include "base/pages.h"
#include "runtime/heap/block.h"
#include "runtime/joint/joint.h"

/* Another allocator has no index by address, so a check makes one. */
struct foreign_block {
    struct block_facts facts;
    unsigned char mark;
    bool excused; /* for this check only */
};

static struct foreign_block *foreign_blocks;
static size_t foreign_count;
static uint64_t last_excused;

static void add_foreign_block(const struct block_facts *facts, void *argument)
{
    (void)argument;
    if (foreign_blocks != NULL)
        foreign_blocks[foreign_count].facts = *facts;
    foreign_count++;
}

bool targets_open(uint64_t excused_up_to)
{
    last_excused = excused_up_to;
    if (!allocator_is_heap())
        allocator->visit(add_foreign_block, NULL);
    if (foreign_count == 0)
        return true;
    foreign_blocks = pages_map(foreign_count * sizeof *foreign_blocks);
    foreign_count = 0;
    if (foreign_blocks != NULL)
        allocator->visit(add_foreign_block, NULL);
    return foreign_blocks != NULL;
}

void targets_close(void)
{
    if (foreign_blocks != NULL)
        pages_unmap(foreign_blocks, foreign_count * sizeof *foreign_blocks);
    foreign_blocks = NULL;
    foreign_count = 0;
}

static struct target foreign_target(struct foreign_block *block)
{
    const struct block_facts *facts = &block->facts;
    return (struct target){{facts->address, facts->address + facts->size},
                           &block->mark,
                           facts->alloc_stack,
                           facts->number,
                           facts->number <= last_excused || block->excused};
}

/* The last that starts at or below the address, or the first. */
static struct foreign_block *foreign_block_at(uintptr_t address)
{
    size_t low = 0;
    for (size_t high = foreign_count; high - low > 1;) {
        size_t middle = low + (high - low) / 2;
        if (foreign_blocks[middle].facts.address <= address)
            low = middle;
        else
            high = middle;
    }
    return &foreign_blocks[low];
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
    else if (foreign_count > 0)
        target = foreign_target(foreign_block_at(address));
    return address >= target.bytes.start && address <= target.bytes.end ? target
                                                                        : (struct target){0};
}

void targets_each(void (*visit)(struct target target, void *argument), void *argument)
{
    FOR_EACH_BLOCK (block)
        if (block_state(block) == STATE_LIVE)
            visit(heap_target(block), argument);
    for (size_t i = 0; i < foreign_count; i++)
        visit(foreign_target(&foreign_blocks[i]), argument);
}

struct block_facts target_facts(struct target target)
{
    struct block block = block_at(target.bytes.start);
    return block.span != NULL ? block_facts(block) : foreign_block_at(target.bytes.start)->facts;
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
        foreign_block_at(target.bytes.start)->excused = true;
}
