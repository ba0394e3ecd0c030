/* A program may build its malloc on mem_alloc. What this library itself takes from malloc, as its
 * unwinder does, then comes back in through mem.h. Those blocks are kept aside in an arena of their
 * own, where the program's mem_init does not wipe them and its mem_show does not list them. */
#pragma once

#include "base/compiler.h"

/* Whether `pointer` is such a block; or for NULL, whether this is such a call. */
bool aside_is_for(const void *pointer);

/* These take NULL too. */
void *aside_resize(void *pointer, size_t size);
void aside_release(void *pointer);
size_t aside_size(const void *pointer);
