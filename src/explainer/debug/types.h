/* C types, from debug information or from a cast. All zero is a type that is not known. */
#pragma once

#include "base/compiler.h"

#include <elfutils/libdw.h>

enum value_type {
    VALUE_NONE,
    VALUE_SIGNED,
    VALUE_UNSIGNED,
    VALUE_CHARACTER,
    VALUE_BOOLEAN,
    VALUE_REAL,
    VALUE_POINTER,
    VALUE_ARRAY, /* of those, or of arrays of those */
};

struct type {
    Dwarf_Die entry;
    bool has_entry;
    size_t builtin_size; /* for a name such as `int`, which needs no entry */
    unsigned indexed;    /* for a row of an array: how many dimensions have been picked */
    unsigned stars;      /* pointers on top of that */
};

struct member {
    const char *name; /* NULL for one that has none */
    struct type type;
    uint64_t offset;
    bool is_bit_field;
};

/* The type of a variable, or the one that a function returns. */
struct type type_of(Dwarf_Die *entry);

/* 0 if unknown. */
size_t type_size(struct type type);

bool type_is_pointer(struct type type);
bool type_is_reference(struct type type);
bool type_is_struct(struct type type); /* or a union */
bool type_is_array(struct type type);
bool type_is_same(struct type one, struct type other); /* for structs of one unit */

/* Such a struct heads a block that is meant to be larger than it is. */
bool type_ends_in_open_array(struct type type);

/* How many elements an array has; 0 if that is not fixed. */
size_t type_length(struct type type);

/* VALUE_NONE for what is not a scalar of at most eight bytes, or an array of them. */
enum value_type type_value(struct type type);

/* What a pointer or a reference leads to, or what an array holds. */
struct type type_inner(struct type type);

bool type_member(struct type type, const char *name, struct member *member);

/* The only member that holds the byte at `offset`. */
bool type_member_at(struct type type, uint64_t offset, struct member *member);

/* The name of the first member that is an object of the C++ library, as a string is; or NULL. */
const char *type_member_of_cxx_library(struct type type);
