/* Builds an allocator, tries it, and gives the verdict. */
#pragma once

#include "lab/judge/build.h"
#include "lab/judge/sequence.h"

struct hearing {
    struct sources sources;
    const char *script_name; /* NULL without --script */
    struct sequence script;
    unsigned skipped; /* a bit for each rule */
    size_t alignment;
    uint64_t seed;
    bool colored;
};

/* Returns the command's exit status. */
int hearing_hold(struct hearing *hearing);
