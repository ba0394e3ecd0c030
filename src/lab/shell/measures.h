/* How well an arena has used its memory, after Johnstone and Wilson (1998):
 *
 *     peak footprint = peak live bytes + guards + what fragmentation cost */
#pragma once

#include "lab/arena/arena.h"

struct measures {
    double failures;
    double peak_live, footprint;
    double guard_share;   /* percent of the footprint */
    double fragmentation; /* percent of the peak live bytes */
    double free_bytes, free_blocks, largest_free;
    double scatter;       /* 1 - largest_free / free_bytes, in percent */
    double search_length; /* free blocks visited in the average search */
};

struct measures measures_of(struct arena *arena);

/* A table with a column for each of `count` sets of measures. */
void measures_print(const struct measures *columns, const char *const *titles, size_t count);
