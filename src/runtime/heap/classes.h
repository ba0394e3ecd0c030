/* Size classes of slots: steps of 16 bytes up to 320, then four steps to each doubling. Those are
 * a cache line more than a round number, or the rows of a matrix would all share one cache set. */
#pragma once

#include "base/compiler.h"

enum {
    BLOCK_ALIGNMENT = 16,
    EVEN_STEPS_BITS = 8,
    STAGGER = 64,
    EVEN_STEPS = ((1 << EVEN_STEPS_BITS) + STAGGER) / BLOCK_ALIGNMENT,
    LARGEST_SMALL_SLOT = EVEN_STEPS * BLOCK_ALIGNMENT,
    DOUBLING_STEP_BITS = 2,
    LARGEST_SLOT_BITS = 20,
    LARGEST_SLOT = (1 << LARGEST_SLOT_BITS) + STAGGER,
    CLASS_COUNT = EVEN_STEPS + ((LARGEST_SLOT_BITS - EVEN_STEPS_BITS) << DOUBLING_STEP_BITS),
};

/* The smallest class that holds `bytes`, from 1 to LARGEST_SLOT. */
INLINE size_t class_for(size_t bytes)
{
    if (LIKELY(bytes <= LARGEST_SMALL_SLOT))
        return (bytes - 1) / BLOCK_ALIGNMENT;
    size_t last = bytes - 1 - STAGGER;
    size_t doubling = log2_of(last);
    size_t step = (last >> (doubling - DOUBLING_STEP_BITS)) - (1 << DOUBLING_STEP_BITS);
    return EVEN_STEPS + ((doubling - EVEN_STEPS_BITS) << DOUBLING_STEP_BITS) + step;
}

INLINE size_t class_slot_size(size_t size_class)
{
    if (size_class < EVEN_STEPS)
        return (size_class + 1) * BLOCK_ALIGNMENT;
    size_t steps = size_class - EVEN_STEPS;
    size_t base = (size_t)1 << (EVEN_STEPS_BITS + (steps >> DOUBLING_STEP_BITS));
    return STAGGER + base + (steps % (1 << DOUBLING_STEP_BITS) + 1) * (base >> DOUBLING_STEP_BITS);
}
