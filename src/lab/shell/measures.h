/* How well an arena has used its memory, after Johnstone and Wilson (1998):
 *
 *     peak footprint = peak live bytes + guards + what fragmentation cost */
#pragma once

#include "lab/arena/arena.h"

enum measure {
    MEASURE_FAILURES,
    MEASURE_PEAK_LIVE,
    MEASURE_FOOTPRINT,
    MEASURE_GUARD_SHARE,   /* percent of the footprint */
    MEASURE_FRAGMENTATION, /* percent of the peak live bytes */
    MEASURE_FREE_BYTES,
    MEASURE_FREE_BLOCKS,
    MEASURE_LARGEST_FREE,
    MEASURE_SCATTER,       /* 1 - largest free / free bytes, in percent */
    MEASURE_SEARCH_LENGTH, /* free blocks visited in the average search */
    MEASURE_COUNT,
};

struct measures {
    double of[MEASURE_COUNT];
};

struct measures measures_of(struct arena *arena);

/* A table with a column for each of `count` sets of measures. */
void measures_print(const struct measures *columns, const char *const *titles, size_t count);

/* The same for other measures. A value that is NAN shows as a dash. */
struct measure_table {
    const char *corner;
    int label_width, column_width;
    const struct measure_row {
        const char *label; /* yet to be translated; NULL ends the rows */
        int decimals;
    } * rows;
};
void measures_print_as(struct measure_table table, const struct measures *columns,
                       const char *const *titles, size_t count);
