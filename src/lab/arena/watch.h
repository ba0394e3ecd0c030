/* How a teaching arena has its blocks checked in rebuilt code. The arena may be in a library of its
 * own, so it finds these calls by a weak name: without libheapguard, its address is NULL. */
#pragma once

#include "protocol/finding.h"
#include "runtime/trace/trace.h"

struct watched_arena {
    struct range space;
    /* The block that an address lies in or just beside. It may take the arena's lock. */
    bool (*find)(void *arena, uintptr_t address, struct block_facts *block);
    void *arena;
    /* The trace_stack of the library that stored the blocks' stacks. */
    struct stack (*stack)(stack_id id);
};

struct arena_watch {
    void (*open)(struct watched_arena arena);
    void (*close)(struct range space); /* and allows all of it */
    /* As in blocks.h, for an arena that is open. */
    void (*forbid)(struct range bytes);
    void (*allocated)(struct range bytes, uintptr_t unset_from);
    /* Around the arena's own work on forbidden bytes, and its lock. They nest, by thread. */
    void (*enter)(void);
    void (*leave)(void);
};

/* A change to these structs, or to block_facts, needs a new name. */
EXPORT extern const struct arena_watch __heapguard_arena_watch_1 __attribute__((weak));
