/* Tells Valgrind, AddressSanitizer and the checks of rebuilt code which bytes of an arena the
 * program may use, as far as its settings ask and they are there. Hold the arena's lock. */
#pragma once

#include "lab/arena/state.h"

typedef bool arena_finder(void *arena, uintptr_t address, struct block_facts *block);
void annotate_open(struct arena *arena, arena_finder *find);
void annotate_close(const struct arena *arena);

/* They watch our own code too, which has to touch the guards. These go round the lock, and nest. */
void annotate_enter(const struct arena *arena);
void annotate_leave(const struct arena *arena);

/* Allowed bytes count as never written. A range that ends before it starts is empty. */
void annotate_allow(const struct arena *arena, struct range bytes);
void annotate_forbid(const struct arena *arena, struct range bytes);

/* These also allow and forbid the block's bytes. */
void annotate_allocated(const struct arena *arena, const struct block_facts *block);
void annotate_freed(const struct arena *arena, const struct block_facts *block);
void annotate_resized(const struct arena *arena, const struct block_facts *old,
                      const struct block_facts *block);

/* Around a report, which copies guard bytes through calls that AddressSanitizer intercepts. */
void annotate_suspend(const struct arena *arena);
void annotate_resume(const struct arena *arena);
