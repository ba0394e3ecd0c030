/* Finds the valid word that is nearest to a mistyped one. Never allocates. */
#pragma once

#include "base/compiler.h"

/* Start with {typed, typed_length}, and offer each valid word. */
struct spelling {
    const char *typed;
    size_t typed_length;
    const char *nearest;
    int nearest_length;
    size_t distance;
};

void spelling_offer(struct spelling *spelling, const char *word, size_t length);
