/* Random sequences. The same seed gives the same calls everywhere. */
#pragma once

#include "lab/judge/sequence.h"

struct rng {
    uint64_t state;
};

/* Each uses only some kinds of call and of size, so that one mistake does not stop them all. It
 * ends by freeing everything and asking for `largest`. */
struct sequence random_sequence(struct rng *rng, const struct api *api, size_t largest,
                                size_t length);

/* Over a thousand small blocks at once, which are then freed in any order. */
struct sequence random_many_blocks(struct rng *rng, size_t largest);

/* The same every time: small blocks that come and go, a hundred or so at once. */
struct sequence random_benchmark(size_t largest);
