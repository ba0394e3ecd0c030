#include "lab/harness/live_blocks.h"

#include "lab/harness/adapter.h"
#include "lab/harness/system.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* How many bytes may be read to check all blocks: at first, and then for each call. */
#define FIRST_CREDIT (4 * MIB)
#define CREDIT_FOR_CALL (16 * KIB)

enum { COST_OF_BLOCK = 64, KEYS_FOR_SET = 47 };

/* What the harness keeps in a block: bytes that are never -1 or a letter, and that differ from
 * block to block. A few are 0, so that a copy by strncpy shows. Of a very large block, only the
 * start and the end are used. */
enum { PERIOD = 4096, KEYS = 251, HEAD = 64 * PERIOD, LOWEST_BYTE = 0x80, BYTE_VALUES = 0x7F };
enum { ZERO_EVERY = 61 };

static unsigned char pattern[PERIOD + KEYS];
static const unsigned char zeros[PERIOD];

void live_start(void)
{
    const uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    for (size_t i = 0; i < sizeof pattern; i++)
        pattern[i] =
            (unsigned char)(LOWEST_BYTE + mix(i * golden_ratio, golden_ratio) % BYTE_VALUES);
    for (size_t i = ZERO_EVERY - 1; i < sizeof pattern; i += ZERO_EVERY)
        pattern[i] = 0;
}

/* How many bytes of a block of this size are used. */
static size_t pattern_cost(size_t size)
{
    return min_size(size, HEAD + PERIOD);
}

/* A block is used a period at a time. This gives the offset of the next. */
static size_t next_period(size_t offset, size_t size)
{
    offset += PERIOD;
    return offset == HEAD ? max_size(offset, align_down(size - 1, PERIOD)) : offset;
}

/* Through libc, so that the library learns that the bytes have been set. */
static void pattern_fill(struct range block, uint32_t key)
{
    size_t size = range_length(block);
    for (size_t offset = 0; offset < size; offset = next_period(offset, size))
        memcpy((void *)(block.start + offset), pattern + key % KEYS,
               min_size(PERIOD, size - offset));
}

/* Not through libc, which would report bytes that were never set as the harness's own mistake. */
static struct range compare(const unsigned char *found, const unsigned char *wanted, size_t count)
{
    size_t from = 0;
    while (from + sizeof(uint64_t) <= count &&
           load_word((uintptr_t)(found + from)) == load_word((uintptr_t)(wanted + from)))
        from += sizeof(uint64_t);
    while (from < count && found[from] == wanted[from])
        from++;
    size_t to = from;
    while (to < count && found[to] != wanted[to])
        to++;
    return (struct range){(uintptr_t)(found + from), (uintptr_t)(found + to)};
}

static struct range find_difference(struct range block, size_t limit, const unsigned char *wanted)
{
    size_t size = range_length(block);
    limit = min_size(limit, size);
    for (size_t offset = 0; offset < limit; offset = next_period(offset, size)) {
        struct range run = compare((const unsigned char *)(block.start + offset), wanted,
                                   min_size(PERIOD, limit - offset));
        if (range_length(run) > 0)
            return run;
    }
    return (struct range){0, 0};
}

/* The first run of bytes that are not as they were filled, among the block's first `limit`; or an
 * empty range. */
static struct range pattern_find_change(struct range block, size_t limit, uint32_t key)
{
    return find_difference(block, limit, pattern + key % KEYS);
}

/* The same, for a block that should be all zeros. */
static struct range pattern_find_nonzero(struct range block)
{
    return find_difference(block, SIZE_MAX, zeros);
}

struct live_blocks *live_make(struct progress *progress, size_t most)
{
    static uint32_t sets;
    struct live_blocks *set =
        system_map(sizeof *set + (most + 1) * (sizeof *set->blocks + sizeof *set->live));
    struct live_block *blocks = (struct live_block *)(set + 1);
    *set = (struct live_blocks){.progress = progress,
                                .blocks = blocks,
                                .live = (uint32_t *)(blocks + most + 1),
                                .first_key = KEYS_FOR_SET * sets++,
                                .credit = FIRST_CREDIT};
    return set;
}

static void stop_if_any(struct live_blocks *set, enum symptom symptom, uint32_t number,
                        struct range bytes)
{
    if (bytes.start == bytes.end)
        return;
    set->progress->symptom = symptom;
    set->progress->block = number;
    set->progress->bytes = bytes;
    _exit(EXIT_FAILURE);
}

void live_check_place(struct live_blocks *set, struct range bytes)
{
    if (!adapter_owns(bytes))
        stop_if_any(set, SYMPTOM_OUTSIDE, 0, bytes);
    for (size_t i = 0; i < set->live_count; i++) {
        struct range other = set->blocks[set->live[i]].bytes;
        struct range both = {max_size(bytes.start, other.start), min_size(bytes.end, other.end)};
        if (both.start < both.end)
            stop_if_any(set, SYMPTOM_OVERLAP, set->live[i], both);
    }
}

void live_check_zeros(struct live_blocks *set, struct range bytes)
{
    stop_if_any(set, SYMPTOM_NOT_ZERO, 0, pattern_find_nonzero(bytes));
}

void live_check_copy(struct live_blocks *set, uint32_t number, struct live_block old,
                     struct range bytes)
{
    struct range moved = {bytes.start, bytes.start + range_length(old.bytes)};
    size_t kept = min_size(old.asked, range_length(bytes));
    stop_if_any(set, SYMPTOM_NOT_COPIED, number,
                pattern_find_change(moved, kept, set->first_key + number));
}

static size_t cost_of(const struct live_block *block)
{
    return COST_OF_BLOCK + pattern_cost(range_length(block->bytes));
}

void live_keep(struct live_blocks *set, uint32_t number)
{
    struct live_block *block = &set->blocks[number];
    pattern_fill(block->bytes, set->first_key + number);
    set->live[set->live_count++] = number;
    block->place = (uint32_t)set->live_count;
    set->check_cost += cost_of(block);
}

void live_drop(struct live_blocks *set, uint32_t number)
{
    struct live_block *block = &set->blocks[number];
    if (block->place != 0) {
        uint32_t last = set->live[--set->live_count];
        set->live[block->place - 1] = last;
        set->blocks[last].place = block->place;
        set->check_cost -= cost_of(block);
    }
    *block = (struct live_block){0};
}

void live_check_block(struct live_blocks *set, uint32_t number)
{
    const struct live_block *block = &set->blocks[number];
    if (block->place == 0)
        return;
    /* In case the allocator has unmapped it. */
    set->progress->stage = STAGE_CHECK;
    set->progress->block = number;
    stop_if_any(set, SYMPTOM_CHANGED, number,
                pattern_find_change(block->bytes, SIZE_MAX, set->first_key + number));
}

void live_check_all(struct live_blocks *set)
{
    for (size_t i = 0; i < set->live_count; i++) {
        live_check_block(set, set->live[i]);
        set->progress->beats++;
    }
}

void live_check_often(struct live_blocks *set)
{
    set->credit += CREDIT_FOR_CALL;
    if (set->credit >= set->check_cost) {
        set->credit -= set->check_cost;
        live_check_all(set);
    }
}
