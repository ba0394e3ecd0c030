/* The findings that have been dealt with, each by a key that is not 0. */
#pragma once

#include "base/compiler.h"

/* Takes no lock, so that a repeat in a hot loop costs little. */
bool seen_has(uint64_t key);

/* Only on the report stack. When the set is full, findings are merely reported again. */
void seen_add(uint64_t key);
void seen_clear(void);
