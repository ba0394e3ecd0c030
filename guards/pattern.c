#include "guards/pattern.h"

#include "arch/machine.h"

/* A wide range is taken as whole aligned lines, and a line at each end that may overlap them. */
typedef uint64_t half_line __attribute__((vector_size(PATTERN_LINE / 2), aligned(1), may_alias));

ARCH_WIDE static void fill_wide(uintptr_t start, size_t length, uint64_t word)
{
    half_line wanted = {word, word, word, word};
    half_line *first = (half_line *)start;
    half_line *last = (half_line *)(start + length - PATTERN_LINE);
    first[0] = first[1] = wanted;
#pragma GCC unroll 2
    for (half_line *at = (half_line *)align_up(start, PATTERN_LINE); at < last; at += 2)
        at[0] = at[1] = wanted;
    last[0] = last[1] = wanted;
}

ARCH_WIDE static bool holds_wide(uintptr_t start, size_t length, uint64_t word)
{
    half_line wanted = {word, word, word, word};
    const half_line *first = (const half_line *)start;
    const half_line *last = (const half_line *)(start + length - PATTERN_LINE);
    half_line low = (first[0] ^ wanted) | (last[0] ^ wanted);
    half_line high = (first[1] ^ wanted) | (last[1] ^ wanted);
    for (const half_line *at = (const half_line *)align_up(start, PATTERN_LINE); at < last;
         at += 2) {
        low |= at[0] ^ wanted;
        high |= at[1] ^ wanted;
    }
    low |= high;
    return (low[0] | low[1] | low[2] | low[3]) == 0;
}

void pattern_fill_long(uintptr_t start, size_t length, uint64_t word)
{
    if (arch_has_wide_vectors()) {
        fill_wide(start, length, word);
        return;
    }
    pattern_pair *pairs = (pattern_pair *)start;
#pragma GCC unroll 4
    for (size_t i = 0; i < length / PATTERN_PAIR; i++)
        pairs[i] = (pattern_pair){word, word};
}

bool pattern_holds_long(uintptr_t start, size_t length, uint64_t word)
{
    return arch_has_wide_vectors() ? holds_wide(start, length, word)
                                   : pattern_holds(start, length, word);
}

static bool byte_holds(uintptr_t address, uint64_t word)
{
    return *(const unsigned char *)address == (unsigned char)pattern_at(word, address);
}

size_t pattern_first_change(uintptr_t start, size_t length, uint64_t word)
{
    size_t offset = 0;
    while (offset < length && byte_holds(start + offset, word))
        offset++;
    return offset;
}

size_t pattern_last_change(uintptr_t start, size_t length, uint64_t word)
{
    while (length > 0 && byte_holds(start + length - 1, word))
        length--;
    return length;
}
