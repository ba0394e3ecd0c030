/* Maps of memory in characters, for the shell and for the judge. */
#pragma once

#include "lab/arena/arena.h"

#include <stdio.h>

/* Each is its character. A block shows the last digit of its number. */
enum patch_kind {
    PATCH_BLOCK = '0',
    PATCH_GUARD = '|',
    PATCH_FREE = '.',
    PATCH_HELD = '~',
    PATCH_WRONG = '#',
};

/* A map is drawn patch by patch, in address order. All but guards get a character however small
 * they are, so the scale never hides a hole or a block. */
struct map {
    FILE *stream;
    bool colored;
    uintptr_t origin;  /* what the rows' offsets count from */
    size_t cell_bytes; /* see map_scale */
    /* The rest is private. */
    uintptr_t drawn_to, patch_end;
    size_t column;
    const char *color;
};

/* The bytes for a character that make this many fit in so many rows. */
size_t map_scale(size_t bytes, size_t rows);

/* A patch that does not touch the last one starts a new row. */
void map_add(struct map *map, struct range bytes, enum patch_kind kind, uint32_t number);
void map_end_row(struct map *map);
void map_print_scale(const struct map *map);

/* A whole arena, on stdout. It is scaled to the part that has ever been used. */
void map_print(struct arena *arena);
