/* The fixed arena in the role of malloc, for the `arena` option. Thread-safe. Nothing here calls
 * malloc or sets errno. `call` names the program's call in reports. */
#pragma once

#include "runtime/report/finding.h"

/* Maps `options.arena` bytes, placed by `options.fit`. False if they cannot be had. */
bool malloc_arena_start(void);

/* The hooks count allocations, so they choose the block's number. NULL if nothing fits. */
void *malloc_arena_allocate(size_t size, size_t alignment, uint32_t number, stack_id stack);
void *malloc_arena_resize(void *pointer, size_t size, uint32_t number, stack_id stack);
void malloc_arena_release(void *pointer, stack_id stack, const char *call);

bool malloc_arena_holds(uintptr_t address);

/* A block_finder. */
bool malloc_arena_find(uintptr_t address, struct block_facts *block);

/* Checks everything, reports what is damaged and returns how many places were. */
size_t malloc_arena_check(const char *call);

/* Around fork, and around malloc_arena_visit. */
void malloc_arena_lock(void);
void malloc_arena_unlock(void);

/* Each live block, in address order. Hold the lock. */
void malloc_arena_visit(void (*visit)(const struct block_facts *block, void *argument),
                        void *argument);
