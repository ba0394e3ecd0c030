/* Blocks that end against a fence and are shut when freed: small ones in shared spans, large and
 * watched ones in a span each. Hold a thread heap's lock. */
#pragma once

#include "base/options.h"
#include "runtime/heap/block.h"
#include "runtime/heap/request.h"

#include <stdlib.h>

/* Held while a block of these kinds is opened or shut. */
extern HIDDEN struct lock fenced_lock;

#define LARGEST_POOLED (128 * KIB)

INLINE bool is_watched(uint32_t number)
{
    return UNLIKELY(options.watch != 0) && llabs(options.watch) == number;
}

/* Reads VARIABLE_EDGE. Call it at start-up, once the options are loaded; it needs no lock. */
void fenced_start(void);

/* Each returns an unused or freed slot whose layout is set and whose pages are zero, or no block.
 * `headroom` is left between the block and its fence, for realloc to grow into. */
struct block fenced_allocate_pooled(const struct request *request);
struct block fenced_allocate_large(const struct request *request, size_t headroom);

/* Shuts a block that has been marked as freed, and holds it back from reuse. */
void fenced_free(struct block block);

/* Whether so many freed large blocks are held that fenced_trim is due. */
bool fenced_wants_trim(void);

/* Unmaps the oldest freed large blocks, or all that is not live. Hold the world. */
void fenced_trim(bool all);
