#include "lab/harness/pattern.h"

#include <string.h>

enum { PERIOD = 4096, KEYS = 251, HEAD = 64 * PERIOD, LOWEST_BYTE = 0x80, BYTE_VALUES = 0x7F };
enum { ZERO_EVERY = 61 };

static unsigned char bytes[PERIOD + KEYS];
static const unsigned char zeros[PERIOD];

void pattern_start(void)
{
    const uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (unsigned char)(LOWEST_BYTE + mix(i * golden_ratio, golden_ratio) % BYTE_VALUES);
    for (size_t i = ZERO_EVERY - 1; i < sizeof bytes; i += ZERO_EVERY)
        bytes[i] = 0;
}

size_t pattern_cost(size_t size)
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
void pattern_fill(struct range block, uint32_t key)
{
    size_t size = range_length(block);
    for (size_t offset = 0; offset < size; offset = next_period(offset, size))
        memcpy((void *)(block.start + offset), bytes + key % KEYS, min_size(PERIOD, size - offset));
}

/* Not through libc, which would report bytes that were never set as the player's own mistake. */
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

struct range pattern_find_change(struct range block, size_t limit, uint32_t key)
{
    return find_difference(block, limit, bytes + key % KEYS);
}

struct range pattern_find_nonzero(struct range block)
{
    return find_difference(block, SIZE_MAX, zeros);
}
