/* A point in the program, and the names that can be seen from it. */
#pragma once

#include "explainer/debug/binary.h"

enum { SCOPE_DEPTH = 64 };

struct scope {
    struct binary *binary;
    uint64_t address;
    /* Outermost first: the unit, the function, then blocks and inlined calls. */
    Dwarf_Die nest[SCOPE_DEPTH];
    size_t depth;
    const char *file; /* as the compiler gave it; NULL if unknown */
    int line, column;
};

/* False if there is no debug information for `address`. */
bool scope_at(struct scope *scope, struct binary *binary, uint64_t address);

/* Moves from an inlined function out to its call. False if it is in none. */
bool scope_leave_inlined(struct scope *scope);

/* The innermost function, inlined or not; or NULL. */
Dwarf_Die *scope_function(struct scope *scope);

/* Optimised code may keep a value in a register long after the source has stored it in memory. */
bool scope_is_optimised(struct scope *scope);

bool scope_is_cxx(struct scope *scope);

/* The file that an entry of the unit names by its number; or NULL. */
const char *scope_file(struct scope *scope, Dwarf_Word number);

/* `file`, made absolute. It is a kept string. */
const char *scope_path(struct scope *scope);

/* What `name` means here among entries tagged `tag` or `other_tag`. The first looks only in the
 * function. */
bool scope_find_local(struct scope *scope, const char *name, int tag, int other_tag,
                      Dwarf_Die *found);
bool scope_find(struct scope *scope, const char *name, int tag, int other_tag, Dwarf_Die *found);
