/* The memory that rebuilt code reads before each access: a mark (marks.h) for each word of the
 * address space, at a fixed place. A process without rebuilt code has none of it.
 *
 * It is reserved whole where that is allowed. Under a limit on address space it is mapped in
 * pieces: ahead for the memory that we know of, and on its first fault for the rest.
 * Nothing here takes a lock or changes errno. */
#pragma once

#include "arch/shadow_layout.h"
#include "base/compiler.h"

#include <stdatomic.h>

enum { SHADOW_WORD = 1 << SHADOW_SCALE };

extern HIDDEN struct shadow {
    atomic_bool active;
    struct range bounds; /* all addresses that the shadow may take; empty until it is reserved */
    uintptr_t memory_end;
    _Atomic uint8_t *_Atomic pieces; /* a bit for each mapped piece; NULL while it is whole */
} shadow;

/* Whether the process has rebuilt code. It can turn true at a dlopen, and never turns back. */
INLINE bool shadow_active(void)
{
    return atomic_load_explicit(&shadow.active, memory_order_relaxed);
}

INLINE uint8_t *shadow_of(uintptr_t address)
{
    return (uint8_t *)((address >> SHADOW_SCALE) + SHADOW_OFFSET);
}

/* The first address that a mark stands for. */
INLINE uintptr_t shadow_owner(const uint8_t *mark)
{
    return ((uintptr_t)mark - SHADOW_OFFSET) << SHADOW_SCALE;
}

uintptr_t shadow_end_of_pieces(uintptr_t start, uintptr_t end);

/* How far towards `end` the addresses from `start` on have marks that can be read. */
INLINE uintptr_t shadow_readable_end(uintptr_t start, uintptr_t end)
{
    if (UNLIKELY(start >= shadow.memory_end || range_holds(shadow.bounds, start)))
        return start;
    end = min_size(end, start < SHADOW_OFFSET ? SHADOW_OFFSET : shadow.memory_end);
    return LIKELY(atomic_load_explicit(&shadow.pieces, memory_order_relaxed) == NULL)
               ? end
               : shadow_end_of_pieces(start, end);
}

INLINE bool shadow_covers(uintptr_t address)
{
    return shadow_readable_end(address, address + 1) != address;
}

/* Whether the address is that of a mark in the whole shadow, which a wild pointer could use without
 * a fault. */
INLINE bool shadow_holds_mark(uintptr_t address)
{
    return shadow.pieces == NULL && range_holds(shadow.bounds, address) &&
           !range_holds(shadow.bounds, shadow_owner((const uint8_t *)address));
}

/* Once, before `active` is set. False if there is no room even for the list of pieces. */
bool shadow_reserve(void);

/* Makes sure that this memory has marks. False if they cannot be mapped. */
bool shadow_prepare(struct range memory);

/* For a fault at `address`, inside `bounds`: whether it was a mark that has now been mapped. */
bool shadow_mend(uintptr_t address);

/* Gives up the whole reservation, but for the marks of the memory that `each` passes to
 * shadow_prepare. For a program that is about to limit its own address space. */
void shadow_shrink(void (*each)(void));

/* Clears many marks, and gives their pages back. */
void shadow_discard(uint8_t *marks, size_t count);
