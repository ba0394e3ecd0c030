/* Where a leaked block's last pointer was given up. */
#pragma once

#include "protocol/holders.h"
#include "protocol/stack_id.h"

#include <stdbool.h>

/* One pointer that was given up. */
struct drop {
    enum loss_cause cause; /* LOSS_UNKNOWN: there is none */
    stack_id stack;
    const struct holder_site *site; /* NULL if the library saw it by itself */
    uint32_t offset;                /* of the holder, in the bytes that were freed or overwritten */
};

enum loss_certainty {
    LOSS_COUNTED,   /* every holder was seen to come and to go */
    LOSS_LAST_SEEN, /* code without the plugin may have had others */
    LOSS_DOUBTFUL,  /* and there is a sign that it had */
};

struct loss {
    struct drop drop;
    /* If `drop` took the block out of a structure: where a variable that still had it let go. */
    struct drop cursor;
    enum loss_certainty certainty;
    bool was_in_structure; /* at some time, only memory held it, and no plain variable */
    bool was_given_to_thread;
};
