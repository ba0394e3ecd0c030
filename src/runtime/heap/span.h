/* A span is one mapping, cut into equal slots that each hold a block. The truth about its blocks
 * lies behind a fence, out of the program's reach:
 *
 *     | struct span, records, layouts or vacancies | fence | slot | slot | ... | fence |
 *                                                         ^ base, on a granule boundary
 *
 * The map leads from any address to its span in two loads, without touching the address. */
#pragma once

#include "runtime/heap/record.h"

/* Where a block lies in a slot that is mostly fence. */
struct layout {
    uintptr_t data;
    size_t size;
    struct range open;    /* the pages that can be touched while it lives */
    uintptr_t next_freed; /* a shut block cannot hold its own link */
};

/* Exact while a span of several slots, times one of them, is below this many bits. */
enum { RECIPROCAL_BITS = 44 };

enum span_kind {
    SPAN_SLAB,   /* blocks side by side */
    SPAN_FENCED, /* a fence between each two */
    SPAN_LARGE,  /* one block */
};

struct span {
    uintptr_t base;
    size_t bytes;
    size_t slot_size;
    uint64_t reciprocal; /* of slot_size, to divide by multiplying */
    struct record *records;
    struct layout *layouts; /* NULL in a slab */
    enum span_kind kind;
    uint32_t size_class;
    uint32_t slot_count;
    _Atomic uint32_t used_slots; /* none from here on has ever held a block */

    /* slab.c's */
    uint64_t *vacancies;
    uint32_t vacant_slots, first_vacant_word;
    struct span *next_with_room;

    unsigned char *marks; /* the leak scan's, one for each slot */

    struct span *_Atomic older;
    struct span *newer;
    struct range mapping;
};

enum { GRANULE_BITS = 16, GRANULE = 1 << GRANULE_BITS, MAP_BITS = 16, MAP_ENTRIES = 1 << MAP_BITS };

_Static_assert(GRANULE_BITS + 2 * MAP_BITS >= ARCH_ADDRESS_BITS, "the map tells all spans apart");

struct map_leaf {
    struct span *_Atomic spans[MAP_ENTRIES];
};

extern HIDDEN struct map_leaf *_Atomic span_map[MAP_ENTRIES];

/* Follow `older` from here under any thread heap's lock. */
extern HIDDEN struct span *_Atomic newest_span;

/* The top bits of the address are ignored. */
INLINE size_t map_leaf_index(uintptr_t address)
{
    return (uint16_t)(address >> (GRANULE_BITS + MAP_BITS));
}

INLINE struct map_leaf *map_leaf_at(uintptr_t address)
{
    return atomic_load_explicit(&span_map[map_leaf_index(address)], memory_order_acquire);
}

INLINE size_t map_index(uintptr_t address)
{
    return (uint16_t)(address >> GRANULE_BITS);
}

/* Takes no lock. NULL for any address that is not in a slot. */
INLINE struct span *span_at(uintptr_t address)
{
    struct map_leaf *leaf = map_leaf_at(address);
    if (leaf == NULL)
        return NULL;
    struct span *span =
        atomic_load_explicit(&leaf->spans[map_index(address)], memory_order_acquire);
    return span != NULL && address - span->base < span->bytes ? span : NULL;
}

INLINE size_t span_slot_of(const struct span *span, uintptr_t address)
{
    return (address - span->base) * span->reciprocal >> RECIPROCAL_BITS;
}

struct span_plan {
    enum span_kind kind;
    size_t size_class, slot_size, slot_count;
    bool huge; /* on huge pages, with its records kept apart: see metadata.h */
};

/* Hold a thread heap's lock. NULL if the memory cannot be had. */
struct span *span_create(struct span_plan plan);

/* Hold the world. */
void span_destroy(struct span *span);

/* Whether fences may still spend mappings on a new span. */
bool span_may_fence(void);
