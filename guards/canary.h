/* Canaries: keyed bytes on both sides of a block. `key` is secret_key of the block's address. */
#pragma once

#include "guards/pattern.h"

/* Every byte is even and at least 0x80, so a stray NUL, -1 or ASCII letter always shows. */
INLINE uint64_t canary_word(uint64_t key)
{
    return (key | 0x8080808080808080) & 0xFEFEFEFEFEFEFEFE;
}

/* The key of a front canary, and its word too. The two canaries differ, so that a value read from
 * one tells which it was. */
INLINE uint64_t canary_front_key(uint64_t key)
{
    return rotate_left(canary_word(key), 8);
}

/* Whether a bad pointer is this canary, give or take an index. */
INLINE bool canary_is_pointer(uint64_t pointer, uint64_t key)
{
    return pointer - canary_word(key) + MIB < 2 * MIB;
}

INLINE void canary_write(uintptr_t start, size_t length, uint64_t key)
{
    pattern_fill(start, length, canary_word(key));
}

INLINE bool canary_intact(uintptr_t start, size_t length, uint64_t key)
{
    return pattern_holds(start, length, canary_word(key));
}
