/* A fixed arena with an address-ordered free list. Its blocks tile it, whatever its alignment:
 *
 *     live    | header | front canary | the program's bytes | rear canary |
 *     free    | header | link         | poison                            |
 *
 * The arena never trusts these bytes. It keeps the truth outside (spans.h, holes.h) and compares.
 * Functions are thread-safe unless they say otherwise; none calls malloc or changes errno. */
#pragma once

#include "base/lock.h"
#include "base/options.h"
#include "runtime/arena/records.h"
#include "runtime/arena/tree.h"
#include "runtime/report/finding.h"

enum {
    ARENA_DEFAULT_BYTES = 128000,
    ARENA_ALIGNMENT = 16,
    ARENA_DESCRIPTOR = HEADER_BYTES + LINK_BYTES, /* what opens a free block */
    ARENA_SMALLEST_BLOCK = 2 * ARENA_ALIGNMENT,
};

/* The functions in here are called with the arena unlocked. */
struct arena_settings {
    enum fit_policy fit;
    /* If set, replaces `fit`: gives the start of a free block with room for `size`, or 0. */
    uintptr_t (*choose)(size_t size);
    /* If it returns, damaged guards are written anew, and a bad pointer is ignored. */
    void (*react)(const struct finding *finding);
    size_t quarantine;
    enum walk_mode walk;
    bool annotated; /* tell Valgrind and AddressSanitizer where the blocks are */
};

struct arena_totals {
    size_t live_blocks;
    size_t live_bytes, peak_live_bytes; /* as asked for */
    size_t busy_bytes, peak_busy_bytes; /* with headers, canaries and padding */
    size_t footprint;                   /* how far into the arena a block has ever reached */
    size_t frees, failures;
    size_t searches, search_steps; /* a step is a free block that a walk of the list would visit */
};

/* All zero but for `settings` is a closed arena, in which nothing fits. */
struct arena {
    struct arena_settings settings; /* may change between calls */
    struct range space;
    struct arena_totals totals;
    /* The rest is private. */
    struct lock lock;
    struct records records;
    struct node *spans, *holes;
    struct node *holes_by_size; /* empty unless best fit has asked for it */
    struct span *oldest_held, *newest_held;
    size_t held_bytes;
    uintptr_t touched;   /* memory from here on has not been poisoned yet */
    uintptr_t walk_from; /* where the last free's walk stopped */
};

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
ptrdiff_t arena_release(struct arena *arena, void *pointer, struct arena_call call);

/* Checks every guard, and returns how many findings that gave. */
size_t arena_check(struct arena *arena, const char *call);
