/* The blocks that one caller holds, and the checks that need their bytes. A check that fails notes
 * the symptom in the shared state and ends the child: what an allocator does after that means
 * nothing. */
#pragma once

#include "lab/harness/shared_state.h"

struct live_block {
    struct range bytes; /* starts at 0 for none */
    size_t asked;
    bool refused;   /* its first request gave NULL */
    uint32_t place; /* in `live`, from 1; or 0 */
};

struct live_blocks {
    struct progress *progress;
    struct live_block *blocks; /* by number */
    uint32_t *live;            /* the numbers of those that have been filled */
    size_t live_count;
    uint32_t first_key;
    size_t check_cost, credit; /* in bytes */
};

void live_start(void);

/* For blocks numbered up to `most`. No two sets fill their blocks alike. */
struct live_blocks *live_make(struct progress *progress, size_t most);

/* Checks that a new block may be used: it is inside, and apart from the others. */
void live_check_place(struct live_blocks *set, struct range bytes);

void live_check_zeros(struct live_blocks *set, struct range bytes);

/* Checks that the start of block `number` as it was, `old`, is now at the start of `bytes`. */
void live_check_copy(struct live_blocks *set, uint32_t number, struct live_block old,
                     struct range bytes);

/* Fills a block, which must not change until it is dropped. */
void live_keep(struct live_blocks *set, uint32_t number);
void live_drop(struct live_blocks *set, uint32_t number);

/* The last checks all only as often as a long trace can afford. */
void live_check_block(struct live_blocks *set, uint32_t number);
void live_check_all(struct live_blocks *set);
void live_check_often(struct live_blocks *set);
