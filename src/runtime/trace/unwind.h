/* Unwinds the stack by remembered rules, and goes to libunwind for what they cannot say. */
#pragma once

#include "base/options.h"
#include "runtime/trace/trace.h"

/* Other functions' frames are read, which sanitizers would object to. */
#define READS_STACK __attribute__((no_sanitize("address", "thread")))

/* Enough for a return address and a frame pointer in each of the default frames. */
enum { FOOTPRINT_WORDS = 2 * FRAMES_DEFAULT };

/* All that an unwind depended on, besides its caller's pc and sp. */
struct footprint {
    uint8_t count;                     /* 0: the unwind cannot be remembered */
    bool uses_fp;                      /* the caller's */
    uint16_t offsets[FOOTPRINT_WORDS]; /* of the words that it read, from the caller's sp */
};

stack_id unwind_stack(const struct caller *caller, struct footprint *footprint);
