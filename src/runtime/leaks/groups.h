/* Turns marked blocks into one finding for each allocating stack. */
#pragma once

#include "runtime/leaks/targets.h"

struct groups {
    struct finding *findings;
    size_t count;
    size_t blocks;
};

/* Notes that a lost block from one stack points to a block from another. */
void groups_note_holder(stack_id held, stack_id holder);

/* Gathers the lost blocks, and with `reachable_too` the reached ones, and excuses them from later
 * checks. Hold what targets.h asks for. False if there is no memory. */
bool groups_gather(struct groups *groups, bool reachable_too);

/* Reports them, largest first, and releases them. Hold no lock. */
void groups_report(struct groups *groups);
