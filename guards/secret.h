/* The per-process key of canaries, checksums and links. */
#pragma once

#include "base/compiler.h"

extern HIDDEN uint64_t guard_secret[2];

/* Call before the first guard is written, from one thread. Later calls do nothing. */
void secret_choose(void);

/* One unpredictable word for each address. All of a block's guards derive from its key. */
INLINE uint64_t secret_key(uintptr_t address)
{
    return (address ^ guard_secret[0]) * guard_secret[1];
}
