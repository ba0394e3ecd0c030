/* What kind of allocator it is, found by trying. The rules ask no more than that kind can give. */
#pragma once

#include "lab/judge/executor.h"

struct profile {
    /* The largest request that it serves when fresh, or 0; and a larger one that it does not. */
    size_t largest, too_large;
    size_t arena_bytes; /* 0 unless it has one arena of a known size */
    bool splits;        /* it cuts a large freed block into small ones */
    bool must_merge;    /* it has a fixed amount of memory, to serve all sizes from */
    /* The size of the holes in a test of the policies, and how far a hole's room may be from the
     * distance between its neighbours. 0 if blocks are rounded up too much to tell. */
    size_t hole_unit, hole_error;
};

struct profile profile_measure(struct executor *executor, const struct api *api);

/* Whether a fresh allocator serves this `a` or `k`. */
bool profile_serves(struct executor *executor, struct call request);
