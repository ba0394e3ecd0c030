/* The memory that rebuilt code reads before each access: a mark (marks.h) for each word of the
 * address space, at a fixed place. A process without rebuilt code has none of it.
 *
 * It is reserved whole where that is allowed. Under a limit on address space, or if the program has
 * memory where it would lie, it is mapped in pieces: ahead for the memory that we know of, and on
 * its first fault for the rest. The program's memory may then lie between the pieces.
 * Nothing here takes a lock or changes errno. */
#pragma once

#include "arch/shadow_layout.h"
#include "base/compiler.h"

#include <limits.h>
#include <stdatomic.h>

enum { SHADOW_WORD = 1 << SHADOW_SCALE, WORD_BITS = SHADOW_WORD * 8 };

/* How much memory a piece of the shadow stands for. */
#define SHADOW_PIECE (8 * MIB)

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

/* Only while there are pieces, and for an address below `memory_end`. */
INLINE bool shadow_has_piece_for(uintptr_t address)
{
    size_t piece = address / SHADOW_PIECE;
    return shadow.pieces[piece / CHAR_BIT] >> piece % CHAR_BIT & 1;
}

/* How far towards `end` the addresses from `start` on have marks that can be read. It makes no
 * call.
 */
INLINE uintptr_t shadow_readable_end(uintptr_t start, uintptr_t end)
{
    if (UNLIKELY(start >= shadow.memory_end))
        return start;
    if (UNLIKELY(atomic_load_explicit(&shadow.pieces, memory_order_relaxed) != NULL)) {
        end = min_size(end, shadow.memory_end);
        while (start < end && shadow_has_piece_for(start))
            start = align_down(start, SHADOW_PIECE) + SHADOW_PIECE;
        return min_size(start, end);
    }
    if (UNLIKELY(range_holds(shadow.bounds, start)))
        return start;
    return min_size(end, start < SHADOW_OFFSET ? SHADOW_OFFSET : shadow.memory_end);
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

/* The lowest stretch that the shadow has taken and that meets `memory`; or an empty one. */
struct range shadow_first_within(struct range memory);

/* Once, before `active` is set. */
void shadow_reserve(void);

/* Makes sure that this memory has marks. If they cannot be mapped, the first gives false, and the
 * second, for memory whose marks rebuilt code writes by itself, gives up. */
bool shadow_prepare(struct range memory);
void shadow_require(struct range memory);

/* Says that rebuilt code cannot run here, as memory of the program's lies where marks have to, and
 * ends the process. */
_Noreturn void shadow_give_up_for_place(uintptr_t address);

/* For a fault at `address`, inside `bounds`: whether it was a mark that has now been mapped. */
bool shadow_mend(uintptr_t address);

/* Gives up the whole reservation, but for the marks of the memory that `each` passes to
 * shadow_prepare. For a program that is about to limit its address space, or to map memory there.
 */
void shadow_shrink(void (*each)(void));

/* Clears many marks, and gives their pages back. */
void shadow_discard(uint8_t *marks, size_t count);
