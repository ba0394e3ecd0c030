/* What an arena is made of. arena.h has the calls that change it, and view.h the questions. */
#pragma once

#include "base/lock.h"
#include "base/options.h"
#include "lab/arena/records.h"
#include "lab/arena/tree.h"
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
    bool splits_far_end; /* a split gives out the end of a hole, and not its start */
    /* If set, replaces `fit`: gives the start of a free block with room for `size`, or 0. */
    uintptr_t (*choose)(size_t size);
    /* If it returns, damaged guards are written anew, and a bad pointer is ignored. */
    void (*react)(const struct finding *finding);
    size_t quarantine;
    enum walk_mode walk;
    bool annotated; /* tell Valgrind and AddressSanitizer where the blocks are */
    bool watched;   /* tell the checks of rebuilt code */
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
    struct node *segments, *holes;
    struct node *holes_by_size; /* empty unless best fit has asked for it */
    struct segment *oldest_held, *newest_held;
    size_t held_bytes;
    struct range untouched; /* has not been poisoned yet */
    uintptr_t walk_from;    /* where the last free's walk stopped */
};

/* Where the bytes that have been poisoned or handed out end. */
INLINE uintptr_t arena_touched_end(const struct arena *arena)
{
    return arena->untouched.end < arena->space.end ? arena->space.end : arena->untouched.start;
}
