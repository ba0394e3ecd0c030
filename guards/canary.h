/* Canaries: keyed bytes on both sides of a block. `key` is secret_key of the block's address. */
#pragma once

#include "guards/pattern.h"

/* Every byte is even and at least 0x80, so a stray NUL, -1 or ASCII letter always shows. */
INLINE uint64_t canary_word(uint64_t key)
{
    return (key | 0x8080808080808080) & 0xFEFEFEFEFEFEFEFE;
}

INLINE void canary_write(uintptr_t start, size_t length, uint64_t key)
{
    pattern_fill(start, length, canary_word(key));
}

INLINE bool canary_intact(uintptr_t start, size_t length, uint64_t key)
{
    return pattern_holds(start, length, canary_word(key));
}
