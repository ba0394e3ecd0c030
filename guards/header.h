/* The word that opens a block. From its lowest bit:
 *
 *     | magic tag: 16 | freed: 1 | size: 23 | seal: 24 |
 *
 * The seal is the top of the block's key plus the rest of its size. The key covers the address, so
 * a copy does not pass. Nothing is ever read back from a header: the whole word is compared with
 * what the allocator knows. */
#pragma once

#include "base/compiler.h"

enum { HEADER_BYTES = sizeof(uint64_t), HEADER_MAGIC = 0xB10C, HEADER_SEAL_SHIFT = 40 };

INLINE uint64_t header_word(size_t size, bool freed, uint64_t key)
{
    uint64_t seal = key >> HEADER_SEAL_SHIFT << HEADER_SEAL_SHIFT;
    return seal + ((uint64_t)size << 17) + ((uint64_t)freed << 16 | HEADER_MAGIC);
}

INLINE void header_write(uintptr_t header, size_t size, bool freed, uint64_t key)
{
    store_word(header, header_word(size, freed, key));
}

INLINE bool header_intact(uintptr_t header, size_t size, bool freed, uint64_t key)
{
    return load_word(header) == header_word(size, freed, key);
}
