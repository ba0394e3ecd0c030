/* Tells Valgrind and AddressSanitizer which bytes of an annotated arena the program may use.
 * Without them, or for any other arena, every call does nothing. Hold the arena's lock. */
#pragma once

#include "runtime/arena/arena.h"

void checkers_open(const struct arena *arena);
void checkers_close(const struct arena *arena);

/* Valgrind watches our own code too, which has to touch the guards. Calls nest, by thread. */
void checkers_look_away(const struct arena *arena);
void checkers_look_back(const struct arena *arena);

/* Allowed bytes count as never written. A range that ends before it starts is empty. */
void checkers_allow(const struct arena *arena, struct range bytes);
void checkers_forbid(const struct arena *arena, struct range bytes);

/* The first two also allow and forbid the block's bytes; the third leaves that to the caller. */
void checkers_allocated(const struct arena *arena, const struct block_facts *block);
void checkers_freed(const struct arena *arena, const struct block_facts *block);
void checkers_resized(const struct arena *arena, uintptr_t from, const struct block_facts *block);

/* Around a report, which copies guard bytes through calls that AddressSanitizer intercepts. */
void checkers_suspend(const struct arena *arena);
void checkers_resume(const struct arena *arena);
