/* The word that opens a block. From its lowest bit:
 *
 *     | magic tag: 16 | freed: 1 | size: 23 | checksum: 24 |
 *
 * The checksum is of the size and a key, which covers the address, so a copy does not
 * pass. */
#pragma once

#include "base/compiler.h"

enum {
    HEADER_BYTES = sizeof(uint64_t),
    HEADER_MAGIC = 0xB10C,
    HEADER_SIZE_SHIFT = 17,
    HEADER_CHECKSUM_SHIFT = 40,
    HEADER_CHECKSUM_FACTOR = 0x9E3779,
};

INLINE uint64_t header_word(size_t size, bool freed, uint64_t key)
{
    /* One product puts the size in its own field and in the checksum. */
    uint64_t spread =
        (uint64_t)HEADER_CHECKSUM_FACTOR << HEADER_CHECKSUM_SHIFT | 1 << HEADER_SIZE_SHIFT;
    return size * spread + (key >> HEADER_CHECKSUM_SHIFT << HEADER_CHECKSUM_SHIFT) +
           ((uint64_t)freed << 16 | HEADER_MAGIC);
}

/* The size in the header of a live block below 8 MiB; 0 for any other word. */
INLINE size_t header_live_size(uintptr_t header, uint64_t key)
{
    uint64_t word = load_word(header);
    size_t size =
        word << (64 - HEADER_CHECKSUM_SHIFT) >> (64 - HEADER_CHECKSUM_SHIFT + HEADER_SIZE_SHIFT);
    return word == header_word(size, false, key) ? size : 0;
}

INLINE void header_write(uintptr_t header, size_t size, bool freed, uint64_t key)
{
    store_word(header, header_word(size, freed, key));
}

INLINE bool header_intact(uintptr_t header, size_t size, bool freed, uint64_t key)
{
    return load_word(header) == header_word(size, freed, key);
}
