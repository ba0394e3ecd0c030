#include "lab/shell/measures.h"

#include "lab/arena/view.h"

#include <stdio.h>

enum { LABEL_WIDTH = 26, COLUMN_WIDTH = 12, PERCENT = 100 };

static const struct {
    const char *label;
    size_t offset;
    int decimals;
} rows[] = {
    {"failed requests", offsetof(struct measures, failures), 0},
    {"peak live bytes", offsetof(struct measures, peak_live), 0},
    {"peak footprint, bytes", offsetof(struct measures, footprint), 0},
    {"headers and guards, %", offsetof(struct measures, guard_share), 1},
    {"fragmentation at peak, %", offsetof(struct measures, fragmentation), 1},
    {"free bytes now", offsetof(struct measures, free_bytes), 0},
    {"free blocks now", offsetof(struct measures, free_blocks), 0},
    {"largest free block", offsetof(struct measures, largest_free), 0},
    {"fragmentation now, %", offsetof(struct measures, scatter), 1},
    {"mean search length", offsetof(struct measures, search_length), 1},
};

static double ratio(size_t part, size_t whole)
{
    return whole != 0 ? (double)part / (double)whole : 0;
}

struct measures measures_of(struct arena *arena)
{
    size_t free_bytes = 0;
    size_t free_blocks = 0;
    size_t largest = 0;
    FOR_EACH_TILE (tile, arena) {
        size_t bytes = tile.free ? range_length(tile.bytes) : 0;
        free_bytes += bytes;
        free_blocks += tile.free;
        largest = max_size(largest, bytes);
    }
    const struct arena_totals *totals = &arena->totals;
    size_t guards = totals->peak_busy_bytes - totals->peak_live_bytes;
    size_t lost = totals->footprint - totals->peak_busy_bytes;
    return (struct measures){
        .failures = (double)totals->failures,
        .peak_live = (double)totals->peak_live_bytes,
        .footprint = (double)totals->footprint,
        .guard_share = PERCENT * ratio(guards, totals->footprint),
        .fragmentation = PERCENT * ratio(lost, totals->peak_live_bytes),
        .free_bytes = (double)free_bytes,
        .free_blocks = (double)free_blocks,
        .largest_free = (double)largest,
        .scatter = PERCENT * ratio(free_bytes - largest, free_bytes),
        .search_length = ratio(totals->search_steps, totals->searches),
    };
}

void measures_print(const struct measures *columns, const char *const *titles, size_t count)
{
    printf("%-*s", LABEL_WIDTH, "policy");
    for (size_t column = 0; column < count; column++)
        printf(" %*s", COLUMN_WIDTH, titles[column]);
    for (size_t row = 0; row < COUNT_OF(rows); row++) {
        printf("\n%-*s", LABEL_WIDTH, rows[row].label);
        for (size_t column = 0; column < count; column++) {
            const void *value = (const char *)&columns[column] + rows[row].offset;
            printf(" %*.*f", COLUMN_WIDTH, rows[row].decimals, *(const double *)value);
        }
    }
    puts(
        "\n\nHeaders and guards are a share of the footprint. Fragmentation at peak is what holes\n"
        "added to the footprint, as a share of the peak live bytes. Fragmentation now is the "
        "share\n"
        "of the free bytes that lie outside the largest free block.");
}
