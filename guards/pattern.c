#include "guards/pattern.h"

void pattern_fill_long(uintptr_t start, size_t length, uint64_t word)
{
    pattern_pair *pairs = (pattern_pair *)start;
#pragma GCC unroll 4
    for (size_t i = 0; i < length / PATTERN_PAIR; i++)
        pairs[i] = (pattern_pair){word, word};
}

bool pattern_holds_long(uintptr_t start, size_t length, uint64_t word)
{
    return pattern_holds(start, length, word);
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
