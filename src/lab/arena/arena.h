/* A fixed arena with an address-ordered free list. Its blocks tile it, whatever its alignment:
 *
 *     live    | header | front canary | the program's bytes | rear canary |
 *     free    | header | link         | poison                            |
 *
 * The arena never trusts these bytes. It keeps the truth outside (segments.h, holes.h) and
 * compares. Functions are thread-safe unless they say otherwise; none calls malloc or changes
 * errno. */
#pragma once

#include "lab/arena/state.h"

/* The program's call. The arena only stores `stack` and `number`, and hands them back. */
struct arena_call {
    const char *name;
    stack_id stack;
    uint32_t number; /* for the block that it allocates */
};

/* What the options ask for, with findings going to report_finding. */
struct arena_settings arena_settings_from_options(void);
size_t arena_bytes_from_options(void);

/* Makes `space` one free block, or none if it is too small, and forgets whatever came before.
 * False without memory for records. These two must not run beside another call. */
bool arena_open(struct arena *arena, struct range space);
void arena_close(struct arena *arena);

/* NULL if nothing fits. `alignment` is a power of two, or 0. */
void *arena_allocate(struct arena *arena, size_t size, size_t alignment, struct arena_call call);

/* Stays in place if it can, else slides into the free block before it, else moves. NULL, with the
 * block as it was, if nothing fits or the pointer is bad. A NULL pointer allocates. */
void *arena_resize(struct arena *arena, void *pointer, size_t size, struct arena_call call);

/* Gives the block's size, or -1 after a finding for a pointer that is not a live block. */
ptrdiff_t arena_free(struct arena *arena, void *pointer, struct arena_call call);

/* Checks every guard, and returns how many findings that gave. */
size_t arena_check(struct arena *arena, const char *call);
