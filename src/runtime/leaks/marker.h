/* Follows pointers from block to block, and marks what they reach. */
#pragma once

#include "runtime/leaks/targets.h"

struct marker {
    /* Decides whether a block that was found is to be scanned in its turn, and marks it. */
    bool (*claim)(struct marker *marker, struct target found);
    size_t step;        /* between the places where a pointer may lie: 8, or 1 for packed structs */
    size_t unreached;   /* for `claim` to keep; at 0, scanning stops */
    struct target from; /* the block being scanned, if any */
    uintptr_t *pending; /* room for every live block */
    size_t pending_count;
    int page_map; /* /proc/self/pagemap, or -1 */
};

/* Which pages can hold a pointer of this process's. */
enum sharing {
    MEMORY_PRIVATE, /* those that it has touched */
    MEMORY_SHARED,  /* any, as others may have touched them */
    MEMORY_COPIED,  /* of a private view of a file, those that it has written */
};

/* Marks from any memory that can be read, and then from all that this reaches. */
void marker_scan(struct marker *marker, struct range memory, enum sharing sharing);

/* The same, from a block. */
void marker_scan_block(struct marker *marker, struct target block);
