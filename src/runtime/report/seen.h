/* The findings that have been dealt with, each by a key that is not 0. */
#pragma once

#include "base/compiler.h"

/* Takes no lock, so that a repeat in a hot loop costs little. */
bool seen_has(uint64_t key);

/* Only in the shelter. When the set is full, findings are merely reported again. */
void seen_add(uint64_t key);
void seen_clear(void);

/* Folds one more fact into a key. */
INLINE uint64_t seen_key(uint64_t key, uint64_t fact)
{
    return mix(key ^ 0x9E3779B97F4A7C15, fact ^ 0xD6E8FEB86659FD93) | 1;
}
