/* The life of libheapguard-arena: start-up, threads, fork and exit, and the way into it. */
#pragma once

#include "lab/arena/arena.h"
#include "lab/arena/view.h"

/* Closed until their interface opens them. */
extern HIDDEN struct arena mem_arena, pool_arena;

/* The default space of mem.h, once it has been asked for. It lasts until exit. */
extern HIDDEN struct range library_space;

/* Bracket each public function. They keep other threads out, and nest, because the program's
 * callbacks call back in. */
void library_enter(void);
void library_leave(void);

/* Describes a call from the program. Before library_enter, as it unwinds the stack. */
struct arena_call library_call(const char *name, const struct caller *caller);

bool library_open(struct arena *arena, struct range space);

/* Like arena_resize and arena_free, but they keep the journal. The first also numbers the block
 * and obeys the `fail` option. */
void *library_allocate(struct arena *arena, void *old, size_t size, struct arena_call call);
ptrdiff_t library_free(struct arena *arena, void *pointer, struct arena_call call);
