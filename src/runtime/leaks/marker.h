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

/* Marks from any memory, and then from all that this reaches. Pages that cannot be read, or that
 * were never touched, are passed over; those of a `shared` mapping may have been touched by others.
 */
void marker_scan(struct marker *marker, struct range memory, bool shared);

/* The same, from a block. */
void marker_scan_block(struct marker *marker, struct target block);
