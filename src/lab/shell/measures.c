#include "lab/shell/measures.h"

#include "base/columns.h"
#include "base/translate.h"
#include "lab/arena/view.h"

#include <math.h>
#include <stdio.h>

enum { LABEL_WIDTH = 26, COLUMN_WIDTH = 12, PERCENT = 100 };

static const struct measure_row rows[MEASURE_COUNT + 1] = {
    {N_("failed requests"), 0},          {N_("peak live bytes"), 0},
    {N_("peak footprint, bytes"), 0},    {N_("headers and guards, %"), 1},
    {N_("fragmentation at peak, %"), 1}, {N_("free bytes now"), 0},
    {N_("free blocks now"), 0},          {N_("largest free block"), 0},
    {N_("fragmentation now, %"), 1},     {N_("mean search length"), 1},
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
    return (struct measures){{
        [MEASURE_FAILURES] = (double)totals->failures,
        [MEASURE_PEAK_LIVE] = (double)totals->peak_live_bytes,
        [MEASURE_FOOTPRINT] = (double)totals->footprint,
        [MEASURE_GUARD_SHARE] = PERCENT * ratio(guards, totals->footprint),
        [MEASURE_FRAGMENTATION] = PERCENT * ratio(lost, totals->peak_live_bytes),
        [MEASURE_FREE_BYTES] = (double)free_bytes,
        [MEASURE_FREE_BLOCKS] = (double)free_blocks,
        [MEASURE_LARGEST_FREE] = (double)largest,
        [MEASURE_SCATTER] = PERCENT * ratio(free_bytes - largest, free_bytes),
        [MEASURE_SEARCH_LENGTH] = ratio(totals->search_steps, totals->searches),
    }};
}

void measures_print_as(struct measure_table table, const struct measures *columns,
                       const char *const *titles, size_t count)
{
    printf("%-*s", columns_as_width(table.label_width, table.corner), table.corner);
    for (size_t column = 0; column < count; column++)
        printf(" %*s", columns_as_width(table.column_width, titles[column]), titles[column]);
    for (size_t row = 0; table.rows[row].label != NULL; row++) {
        const char *label = _(table.rows[row].label);
        printf("\n%-*s", columns_as_width(table.label_width, label), label);
        for (size_t column = 0; column < count; column++)
            if (isnan(columns[column].of[row]))
                printf(" %*s", table.column_width, "-");
            else
                printf(" %*.*f", table.column_width, table.rows[row].decimals,
                       columns[column].of[row]);
    }
    putchar('\n');
}

void measures_print(const struct measures *columns, const char *const *titles, size_t count)
{
    measures_print_as((struct measure_table){_("policy"), LABEL_WIDTH, COLUMN_WIDTH, rows}, columns,
                      titles, count);
    puts(
        _("\nHeaders and guards are a share of the footprint. Fragmentation at peak is what holes\n"
          "added to the footprint, as a share of the peak live bytes. Fragmentation now is the "
          "share\n"
          "of the free bytes that lie outside the largest free block."));
}
