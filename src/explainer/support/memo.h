/* Remembers answers. A long list of leaks asks about the same few addresses again and again. */
#pragma once

#include "base/compiler.h"

/* It starts as zero. */
struct memo {
    void *tree;
};

struct memo_key {
    uint64_t parts[4];
};

/* Zeroed bytes that are kept for `key`. If they are new, the caller fills them in. */
void *memo_find(struct memo *memo, struct memo_key key, size_t size, bool *is_new);
