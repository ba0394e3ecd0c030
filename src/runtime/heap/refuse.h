/* Judges the pointers that are given to free, realloc and delete. Hold no lock. */
#pragma once

#include "runtime/heap/request.h"

/* Whether a block has to be released by its own family. Set once operator new is known as ours. */
extern HIDDEN bool heap_families_matter;

/* The start of the live block that the call means to release, or 0. Reports a pointer that is not
 * such a start, and a block of another family. */
uintptr_t refuse_or_accept(uintptr_t pointer, const struct call *call);
