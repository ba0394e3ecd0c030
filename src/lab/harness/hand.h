/* The blocks that one caller holds, and the checks that need their bytes. A check that fails notes
 * the mishap on the sheet and ends the child: what an allocator does after that means nothing. */
#pragma once

#include "lab/harness/sheet.h"

struct held {
    struct range bytes; /* starts at 0 for none */
    size_t asked;
    bool refused;   /* its first request gave NULL */
    uint32_t place; /* in `live`, from 1; or 0 */
};

struct hand {
    struct progress *progress;
    struct held *blocks; /* by number */
    uint32_t *live;      /* the numbers of those that have been filled */
    size_t live_count;
    uint32_t first_key;
    size_t check_cost, credit; /* in bytes */
};

/* For blocks numbered up to `most`. No two hands fill their blocks alike. */
struct hand *hand_make(struct progress *progress, size_t most);

/* Checks that a new block may be used: it is inside, and apart from the others. */
void hand_check_place(struct hand *hand, struct range bytes);

void hand_check_zeros(struct hand *hand, struct range bytes);

/* Checks that the start of block `number` as it was, `old`, is now at the start of `bytes`. */
void hand_check_copy(struct hand *hand, uint32_t number, struct held old, struct range bytes);

/* Fills a block, which must not change until it is dropped. */
void hand_keep(struct hand *hand, uint32_t number);
void hand_drop(struct hand *hand, uint32_t number);

/* The last checks all only as often as a long trace can afford. */
void hand_check_block(struct hand *hand, uint32_t number);
void hand_check_all(struct hand *hand);
void hand_check_often(struct hand *hand);
