/* How `heapguard build` hears from the compilers that run under it. */
#pragma once

#include "base/compiler.h"

struct tally {
    size_t compiled; /* source files */
    size_t linked;   /* programs and libraries */
    size_t probes;   /* the build's own trials of the compiler */
};

/* In `heapguard build`: starts the count, and puts the folder of stand-ins first on PATH. */
void tally_start(const char *stand_ins);
struct tally tally_end(void);

/* In `heapguard cc`, before it looks for the compiler: takes that folder off PATH again, so that no
 * stand-in is run twice, and adds to the count. Outside a build it does nothing. */
void tally_add(struct tally work);
