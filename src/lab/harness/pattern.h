/* What the player keeps in a block: bytes that are never -1 or a letter, and that differ from
 * block to block. A few are 0, so that a copy by strncpy shows. Of a very large block, only the
 * start and the end are used. */
#pragma once

#include "base/compiler.h"

void pattern_start(void);

/* How many bytes of a block of this size are used. */
size_t pattern_cost(size_t size);

void pattern_fill(struct range block, uint32_t key);

/* The first run of bytes that are not as they were filled, among the block's first `limit`; or an
 * empty range. */
struct range pattern_find_change(struct range block, size_t limit, uint32_t key);

/* The same, for a block that should be all zeros. */
struct range pattern_find_nonzero(struct range block);
