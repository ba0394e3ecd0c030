/* <heapguard.h>. */
#include <heapguard.h>

#include "base/pages.h"
#include "base/self.h"
#include "base/thread.h"
#include "runtime/joint/joint.h"
#include "runtime/leaks/leaks.h"
#include "runtime/report/report.h"
#include "runtime/stats/numbers.h"

#include <stdlib.h>

enum { PRINTED_BLOCKS = 200, LINE_BYTES = 128 };

EXPORT size_t heapguard_check_heap(void)
{
    bool was_busy = thread_enter();
    size_t damaged = allocator->check(__func__, NULL);
    thread_leave(was_busy);
    return damaged;
}

static struct heapguard_block public_form(const struct block_facts *facts)
{
    return (struct heapguard_block){(void *)facts->address, facts->size, facts->number,
                                    facts->freed};
}

EXPORT int heapguard_describe(const void *address, struct heapguard_block *block)
{
    struct block_facts facts;
    bool was_busy = thread_enter();
    bool found = allocator->find((uintptr_t)address, &facts) &&
                 (uintptr_t)address - facts.address < max_size(facts.size, 1);
    thread_leave(was_busy);
    if (found && block != NULL)
        *block = public_form(&facts);
    return found;
}

EXPORT int heapguard_is_live(const void *address, size_t size)
{
    struct heapguard_block block;
    return heapguard_describe(address, &block) && !block.freed &&
           size <= block.size - ((uintptr_t)address - (uintptr_t)block.address);
}

struct snapshot {
    struct heapguard_block *blocks;
    size_t count, capacity;
};

static void add_to_snapshot(const struct block_facts *facts, void *argument)
{
    struct snapshot *snapshot = argument;
    if (snapshot->count < snapshot->capacity)
        snapshot->blocks[snapshot->count] = public_form(facts);
    snapshot->count++;
}

static int oldest_first(const void *left, const void *right)
{
    const struct heapguard_block *a = left;
    const struct heapguard_block *b = right;
    return (a->id > b->id) - (a->id < b->id);
}

/* Empty if there is no memory for it. */
static struct snapshot take_snapshot(void)
{
    struct snapshot snapshot = {0};
    bool was_busy = thread_enter();
    allocator->lock();
    allocator->visit(add_to_snapshot, &snapshot);
    snapshot.blocks = pages_map((snapshot.count + 1) * sizeof *snapshot.blocks);
    snapshot.capacity = snapshot.count;
    snapshot.count = 0;
    if (snapshot.blocks != NULL)
        allocator->visit(add_to_snapshot, &snapshot);
    allocator->unlock();
    if (snapshot.blocks != NULL)
        qsort(snapshot.blocks, snapshot.count, sizeof *snapshot.blocks, oldest_first);
    thread_leave(was_busy);
    return snapshot;
}

EXPORT void heapguard_visit_blocks(void (*visit)(const struct heapguard_block *block,
                                                 void *argument),
                                   void *argument)
{
    struct snapshot snapshot = take_snapshot();
    for (size_t i = 0; i < snapshot.count; i++)
        visit(&snapshot.blocks[i], argument);
    if (snapshot.blocks != NULL)
        pages_unmap(snapshot.blocks, (snapshot.capacity + 1) * sizeof *snapshot.blocks);
}

struct listing {
    size_t blocks, bytes;
};

static void print_block(const struct heapguard_block *block, void *argument)
{
    struct listing *listing = argument;
    listing->bytes += block->size;
    if (listing->blocks++ >= PRINTED_BLOCKS)
        return;
    char buffer[LINE_BYTES];
    struct text line = TEXT_OVER(buffer);
    text_format(&line, "  block #%lu, %zu bytes, at %p\n", block->id, block->size, block->address);
    report_print(&line);
}

EXPORT void heapguard_print_heap(void)
{
    char buffer[LINE_BYTES];
    struct text line = TEXT_OVER(buffer);
    text_add(&line, "heapguard: the live blocks\n");
    report_print(&line);
    struct listing listing = {0};
    heapguard_visit_blocks(print_block, &listing);
    line = TEXT_OVER(buffer);
    if (listing.blocks > PRINTED_BLOCKS)
        text_format(&line, "  and %zu more\n", listing.blocks - PRINTED_BLOCKS);
    text_format(&line, "  in all, %zu bytes in %zu blocks\n", listing.bytes, listing.blocks);
    report_print(&line);
}

EXPORT void heapguard_get_stats(struct heapguard_stats *stats)
{
    bool was_busy = thread_enter();
    struct totals totals = totals_read();
    size_t guard_bytes = totals_guard_bytes();
    thread_leave(was_busy);
    *stats = (struct heapguard_stats){
        .allocations = totals.allocations,
        .frees = totals.frees,
        .live_blocks = totals.allocations - totals.frees,
        .live_bytes = (size_t)totals.bytes,
        .peak_bytes = (size_t)totals.peak_bytes,
        .guard_bytes = guard_bytes,
        .fenced_total = totals.fenced,
    };
}

EXPORT size_t heapguard_check_leaks(void)
{
    bool was_busy = thread_enter();
    size_t lost = leaks_check((struct leak_check){
        .mode = LEAKS_LOST, .entered_through = self_code(), .inherited = numbers_inherited});
    thread_leave(was_busy);
    return lost;
}

EXPORT void heapguard_ignore_leak(const void *address)
{
    struct block block = block_at((uintptr_t)address);
    if (block.span != NULL && block_state(block) == STATE_LIVE)
        block_set_flag(block, FLAG_EXCUSED);
}
