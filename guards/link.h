/* A free-list link: a 48-bit address and a 16-bit checksum, masked with the key of the block that
 * holds it. Any change to one byte or two neighbouring bytes fails the checksum; wider damage
 * passes once in 65,536 times, so check that the target is a block before going there. */
#pragma once

#include "base/compiler.h"

enum { LINK_BYTES = sizeof(uint64_t), LINK_ADDRESS_BITS = 48 };

INLINE uint16_t link_checksum(uint64_t word)
{
    uint32_t half = (uint32_t)(word ^ word >> 32);
    return (uint16_t)(half ^ half >> 16);
}

INLINE void link_write(uintptr_t link, uintptr_t next, uint64_t key)
{
    store_word(link, (next | (uint64_t)link_checksum(next) << LINK_ADDRESS_BITS) ^ key);
}

/* False if the link is damaged; `next` is then not to be used. */
INLINE bool link_read(uintptr_t link, uint64_t key, uintptr_t *next)
{
    uint64_t word = load_word(link) ^ key;
    *next = word & (((uint64_t)1 << LINK_ADDRESS_BITS) - 1);
    return link_checksum(word) == 0;
}

/* Whether it is intact and leads nowhere. */
INLINE bool link_ends_list(uintptr_t link, uint64_t key)
{
    return load_word(link) == key;
}
