/* What every function of the malloc family does: take the stack, number the block, and go to the
 * process heap or the arena. Failures set errno to ENOMEM; nothing else changes it. */
#pragma once

#include "arch/arch.h"
#include "protocol/finding.h"
#include "runtime/hooks/numbers.h"

#define calls_inherited numbers_inherited

void *calls_allocate(const char *name, const struct caller *caller, size_t size, size_t alignment,
                     bool zeroed);

/* `pointer` is not NULL. */
void *calls_resize(const char *name, const struct caller *caller, void *pointer, size_t size);
void calls_release(const char *name, const struct caller *caller, void *pointer);

/* The same, for the operators of C++. */
void *calls_new(const char *name, const struct caller *caller, size_t size, size_t alignment,
                enum family family);
void calls_delete(const char *name, const struct caller *caller, void *pointer, enum family family);

/* The block that an address lies in or near, whichever serves malloc. */
bool calls_find_block(uintptr_t address, struct block_facts *facts);
