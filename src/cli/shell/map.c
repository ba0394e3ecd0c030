#include "cli/shell/map.h"

#include "runtime/arena/view.h"

#include <stdio.h>
#include <unistd.h>

enum { COLUMNS = 64, MOST_ROWS = 8, FINEST_CELL = 8, DIGITS = 10 };

struct cell {
    char symbol;
    const char *color;
};

static const struct cell free_cell = {'.', "0;32"};
static const struct cell guard_cell = {'|', "0;33"};
static const struct cell held_cell = {'~', "0;31"};
static const char *const block_colors[] = {"0;97;44", "0;97;45", "0;30;46"};

/* However coarse the scale, a block that touches a cell shows in it rather than free memory. */
static struct cell cell_for(struct arena *arena, struct range bytes)
{
    struct cell cell = free_cell;
    for (struct arena_tile tile = {.bytes.end = bytes.start};
         tile.bytes.end < bytes.end && arena_tile_at(arena, tile.bytes.end, &tile);) {
        const struct block_facts *block = &tile.block;
        if (tile.free)
            continue;
        if (!block->freed && block->address < bytes.end &&
            bytes.start < block->address + block->size)
            return (struct cell){(char)('0' + block->number % DIGITS),
                                 block_colors[block->number % COUNT_OF(block_colors)]};
        cell = block->freed ? held_cell : guard_cell;
    }
    return cell;
}

static void print_row(struct arena *arena, struct range row, size_t cell_bytes, bool colored)
{
    const char *color = NULL;
    printf("%10zu ", row.start - arena->space.start);
    for (uintptr_t at = row.start; at < row.end; at += cell_bytes) {
        struct cell cell = cell_for(arena, (struct range){at, at + cell_bytes});
        if (colored && cell.color != color)
            printf("\033[%sm", cell.color);
        color = cell.color;
        putchar(cell.symbol);
    }
    puts(colored ? "\033[0m" : "");
}

void map_print(struct arena *arena)
{
    size_t used = max_size(arena->totals.footprint, 1);
    size_t cell_bytes = FINEST_CELL;
    while (cell_bytes * COLUMNS * MOST_ROWS < used)
        cell_bytes *= 2;
    struct range row = {.end = arena->space.start};
    while (row.end - arena->space.start < used) {
        row = (struct range){row.end, min_size(row.end + cell_bytes * COLUMNS, arena->space.end)};
        print_row(arena, row, cell_bytes, options_want_color(isatty(STDOUT_FILENO)));
    }
    if (row.end < arena->space.end)
        printf("%10zu and on: %zu bytes, never used\n", row.end - arena->space.start,
               arena->space.end - row.end);
    printf("A character is %zu bytes.  0-9 last digit of a block's number  %c guards  %c free",
           cell_bytes, guard_cell.symbol, free_cell.symbol);
    if (arena->settings.quarantine > 0)
        printf("  %c quarantine", held_cell.symbol);
    putchar('\n');
}
