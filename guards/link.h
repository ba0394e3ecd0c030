/* A free-list link: an address times 65,535, masked with the key of the block that holds it. The
 * spare 16 bits are so a checksum: only one word in 65,536 is such a multiple of an address.
 *
 * Any change to one byte fails it. Wider damage may pass, so check that the target is a block
 * before going there. */
#pragma once

#include "base/compiler.h"

enum { LINK_BYTES = sizeof(uint64_t), LINK_FACTOR = UINT16_MAX, LINK_TARGET_BITS = 48 };

/* Multiplying by this undoes the factor, and turns what is no multiple into a huge number. */
#define LINK_INVERSE 0xFFFEFFFEFFFEFFFF
_Static_assert(LINK_INVERSE *LINK_FACTOR == 1, "the two cancel out");

INLINE void link_write(uintptr_t link, uintptr_t next, uint64_t key)
{
    store_word(link, next * LINK_FACTOR ^ key);
}

/* False if the link is damaged; `next` is then not to be used. */
INLINE bool link_read(uintptr_t link, uint64_t key, uintptr_t *next)
{
    *next = (load_word(link) ^ key) * LINK_INVERSE;
    return *next >> LINK_TARGET_BITS == 0;
}

/* Whether it is intact and leads nowhere. */
INLINE bool link_ends_list(uintptr_t link, uint64_t key)
{
    return load_word(link) == key;
}
