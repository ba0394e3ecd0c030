/* The allocations to fail: the first from each distinct stack. */
#pragma once

#include "base/compiler.h"

#include <stdio.h>

enum { SITES_LIMIT = 10000 };

struct sites {
    uint32_t numbers[SITES_LIMIT];
    size_t count, left_out;
    bool replaced; /* the program became another by exec, whose allocations are not listed */
};

/* `events` holds those of base/private_variables.h. */
void sites_read(struct sites *sites, FILE *events);
