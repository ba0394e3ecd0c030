/* Types in words, and the pieces that they are made of. */
#pragma once

#include "explainer/debug/types.h"

enum element_class {
    ELEMENT_UNKNOWN,
    ELEMENT_CHARACTER,
    ELEMENT_SCALAR,
    ELEMENT_STRUCT,
    ELEMENT_ROW, /* an array itself */
};

/* What a pointer points to, or an array holds. */
struct element {
    enum element_class class;
    const char *name;
    uint64_t size;
    struct type type;
};

/* A member or an element, maybe of another. */
struct piece {
    const char *path; /* what follows the name of the whole, as "[1].name"; may be "" */
    struct type type;
};

/* As "char *", "struct point" or "int[3][4]", without const. A length that is not known is left
 * out. NULL for what has no simple name, as a pointer to a function. */
const char *type_spelling(struct type type);

/* All zero unless `type` is an array, or a pointer at which an array would make sense. */
struct element type_element(struct type type);

/* The same for the cells of an array of arrays. */
struct element type_innermost_element(struct type type);

/* The piece that `size` bytes at `offset` make up, or else the smallest that holds their first. */
struct piece type_piece_at(struct type type, uint64_t offset, uint64_t size);
