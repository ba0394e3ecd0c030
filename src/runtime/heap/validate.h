/* Judges the pointers that are given to free, realloc and delete. Hold no lock. */
#pragma once

#include "runtime/heap/request.h"

/* If set, it may excuse a free by another family: a library with a private operator new shows
 * as malloc and free. It is called with no lock held. */
extern HIDDEN bool (*heap_doubts_mismatch)(const struct block_facts *block, enum family releaser,
                                           stack_id release_stack);

/* The start of the live block that the call means to free, or 0. Reports a pointer that is not
 * such a start, and a block of another family. */
uintptr_t validate_free(uintptr_t pointer, const struct call *call);

/* Reports a block from `new` that is larger than the `size` which delete was given for it. */
void validate_delete_size(uintptr_t pointer, size_t size);
