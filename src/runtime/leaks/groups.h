/* Turns marked blocks into one finding for each allocating stack and each place of loss. */
#pragma once

#include "runtime/leaks/marker.h"

struct groups {
    struct finding *findings;
    size_t count, capacity;
    size_t blocks;
};

/* Notes that a reached block from one stack points to a block from another. */
void groups_note_reached_with(stack_id held, stack_id holder);

/* Gathers the lost blocks, and with `reachable_too` the reached ones, and excuses them from later
 * checks. Hold what targets.h asks for. False if there is no memory. */
bool groups_gather(struct groups *groups, struct marker *marker, bool reachable_too);

/* Puts them largest first, and says which hang from which. Still on the report stack, but after the
 * world has been released. */
void groups_order(struct groups *groups);

/* Reports them, and releases them. Hold no lock. */
void groups_report(struct groups *groups);
