/* What an allocating statement asks for, and for which type. */
#pragma once

#include "explainer/debug/elements.h"
#include "explainer/debug/scope.h"
#include "explainer/source/tokens.h"

/* What a statement such as `list->items = malloc(count * sizeof(int))` says. */
struct allocation_text {
    const char *target;
    struct element element;
    const char
        *member; /* the one that holds the byte that was asked about, if the elements are structs */
    const char *first_value; /* the n of `new int(n)` */
    const char *size;        /* the arguments that give the size */
    /* The rest also looks into the assignment of a size that is a single variable. */
    uint32_t sizeofs, strlens;
    const char *measure, *length; /* the first of each, as "sizeof(int)" and "strlen(name)" */
    uint64_t measured_size;
    bool measures_pointer;
    bool measures_number; /* `sizeof(10)`, `sizeof(n * 4)` or `sizeof(strlen(name))` */
    bool is_plain_count;  /* made of variables that evidently count elements */
    bool multiplies;
    bool adds_number;
    bool adds_number_last; /* outside all brackets: `count + 1 * sizeof(int)` */
};

/* Leaves `into` alone unless the statement has exactly one call that looks like an allocation.
 * `byte` is the offset in the block whose member is wanted, or negative. */
void allocation_explain(struct scope *scope, struct token_range statement, int64_t byte,
                        struct allocation_text *into);
