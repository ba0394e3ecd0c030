/* What `heapguard explain` says of each kind. */
#pragma once

#include "protocol/kinds.h"

/* The tests build and run both examples, so each is the body of a main, or whole functions. */
struct lesson {
    const char *summary, *meaning, *wrong, *right;
    const char *needs; /* the command that finds it, if plain `heapguard run` does not */
};

extern const struct lesson lessons[KIND_COUNT];
