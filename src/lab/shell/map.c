#include "lab/shell/map.h"

#include "base/translate.h"
#include "lab/arena/view.h"

#include <unistd.h>

enum { COLUMNS = 64, ARENA_ROWS = 8, FINEST_CELL = 8, DIGITS = 10 };

size_t map_scale(size_t bytes, size_t rows)
{
    size_t cell_bytes = FINEST_CELL;
    while ((max_size(bytes, 1) - 1) / (COLUMNS * rows) >= cell_bytes)
        cell_bytes *= 2;
    return cell_bytes;
}

static const char *color_of(enum patch_kind kind, uint32_t number)
{
    static const char *const block_colors[] = {"0;97;44", "0;97;45", "0;30;46"};
    static const char *const colors[] = {[PATCH_GUARD] = "0;33",
                                         [PATCH_FREE] = "0;32",
                                         [PATCH_HELD] = "0;31",
                                         [PATCH_WRONG] = "0;97;41"};
    return kind == PATCH_BLOCK ? block_colors[number % COUNT_OF(block_colors)] : colors[kind];
}

void map_end_row(struct map *map)
{
    if (map->column > 0)
        fputs(map->colored ? "\033[0m\n" : "\n", map->stream);
    map->column = 0;
    map->color = NULL;
}

static void add_cell(struct map *map, uintptr_t address, enum patch_kind kind, uint32_t number)
{
    if (map->column == 0)
        fprintf(map->stream, "%10td ", (ptrdiff_t)(address - map->origin));
    const char *color = color_of(kind, number);
    if (map->colored && color != map->color)
        fprintf(map->stream, "\033[%sm", color);
    map->color = color;
    fputc((int)(kind == PATCH_BLOCK ? kind + number % DIGITS : kind), map->stream);
    map->drawn_to += map->cell_bytes;
    if (++map->column == COLUMNS)
        map_end_row(map);
}

/* What small patches take beyond their share, the next large one gives up. */
void map_add(struct map *map, struct range bytes, enum patch_kind kind, uint32_t number)
{
    if (bytes.start >= bytes.end)
        return;
    if (bytes.start != map->patch_end) {
        map_end_row(map);
        map->drawn_to = bytes.start;
    }
    map->patch_end = bytes.end;
    size_t least = kind == PATCH_GUARD ? map->cell_bytes : 1;
    for (bool owed = kind != PATCH_GUARD; owed || map->drawn_to + least <= bytes.end; owed = false)
        add_cell(map, owed ? bytes.start : max_size(map->drawn_to, bytes.start), kind, number);
}

void map_print_scale(const struct map *map)
{
    fprintf(map->stream,
            ngettext("A character is %zu byte.", "A character is %zu bytes.", map->cell_bytes),
            map->cell_bytes);
}

static void add_tile(struct map *map, const struct arena_tile *tile)
{
    const struct block_facts *block = &tile->block;
    if (tile->free || block->freed) {
        map_add(map, tile->bytes, tile->free ? PATCH_FREE : PATCH_HELD, 0);
        return;
    }
    struct range data = {block->address, block->address + max_size(block->size, 1)};
    map_add(map, (struct range){tile->bytes.start, data.start}, PATCH_GUARD, 0);
    map_add(map, data, PATCH_BLOCK, block->number);
    map_add(map, (struct range){data.end, tile->bytes.end}, PATCH_GUARD, 0);
}

void map_print(struct arena *arena)
{
    size_t used = max_size(arena->totals.footprint, 1);
    struct map map = {.stream = stdout,
                      .colored = options_want_color(isatty(STDOUT_FILENO)),
                      .origin = arena->space.start,
                      .cell_bytes = map_scale(used, ARENA_ROWS)};
    uintptr_t end =
        min_size(map.origin + align_up(used, map.cell_bytes * COLUMNS), arena->space.end);
    FOR_EACH_TILE (tile, arena) {
        struct arena_tile shown = tile;
        shown.bytes.end = min_size(tile.bytes.end, end);
        add_tile(&map, &shown);
    }
    map_end_row(&map);
    if (end < arena->space.end)
        printf(ngettext("%10zu and on: %zu byte, never used\n",
                        "%10zu and on: %zu bytes, never used\n", arena->space.end - end),
               end - map.origin, arena->space.end - end);
    map_print_scale(&map);
    fputs(_("  0-9 last digit of a block's number  | guards  . free"), stdout);
    puts(arena->settings.quarantine > 0 ? _("  ~ quarantine") : "");
}
