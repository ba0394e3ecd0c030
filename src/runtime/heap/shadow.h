/* For rebuilt code: a bit for each byte of the heap, set once the byte is known to be in a live
 * block and to have a value. A clear bit only means "ask access.c". A span gets its bits when
 * rebuilt code first touches it, so other programs pay nothing. */
#pragma once

#include "runtime/heap/span.h"
#include "runtime/shadow/shadow.h"

/* Whether the process has rebuilt code. A library that has some shows by its first access. */
#define shadow_in_use shadow.active

enum { SHADOW_WIDEST_ACCESS = 32 };

/* True if the bytes are outside the heap or all have their bit. At most SHADOW_WIDEST_ACCESS. */
INLINE bool shadow_allows(struct map_leaf *_Atomic *map, uintptr_t address, size_t size)
{
    struct map_leaf *leaf =
        atomic_load_explicit(&map[map_leaf_index(address)], memory_order_acquire);
    if (UNLIKELY(leaf == NULL))
        return true;
    const unsigned char *bits =
        atomic_load_explicit(&leaf->shadows[map_index(address)], memory_order_acquire);
    if (UNLIKELY(bits == NULL))
        return true;
    uint64_t window = load_word((uintptr_t)bits + address % GRANULE / 8) >> address % 8;
    return (~window & (((uint64_t)1 << size) - 1)) == 0;
}
