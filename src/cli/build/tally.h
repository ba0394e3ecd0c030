/* How `heapguard build` hears from the compilers that run under it. */
#pragma once

#include "base/compiler.h"

struct tally {
    size_t compiled;        /* source files */
    size_t linked;          /* programs and libraries */
    size_t probes;          /* the build's own trials of the compiler */
    size_t failed;          /* other runs of the compiler */
    char shortfall[1024];   /* why some checks are missing, or "" */
    char substitution[512]; /* which compiler made the code in place of which, or "" */
};

/* In `heapguard build`. The total has the first of each text. */
void tally_start(void);
struct tally tally_end(void);

/* In `heapguard cc`. False outside a build. */
bool tally_add(const struct tally *work);
