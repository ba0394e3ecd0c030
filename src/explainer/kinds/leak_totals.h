/* Sums up a group of leaks: the blocks that were lost, and those that hung from them. */
#pragma once

#include "explainer/evidence/diagnosis.h"

/* The blocks of a group that one line allocated. */
struct share {
    const struct stack *stack;
    size_t blocks, bytes;
};

struct shares {
    struct share *each; /* largest first */
    size_t count;
};

struct leak_total {
    struct leak_facts whole;
    size_t unplaced_blocks; /* heads whose line of loss is not known */
    struct shares heads, hanging;
};

struct leak_total leak_total_of(const struct diagnosis *diagnosis);

/* Either may be NULL. */
bool stacks_lead_alike(const struct stack *a, const struct stack *b);
