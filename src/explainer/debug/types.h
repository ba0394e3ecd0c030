/* C types, from debug information or from a cast. All zero is a type that is not known. */
#pragma once

#include "base/compiler.h"

#include <elfutils/libdw.h>

/* What a pointer points to. */
enum element_class { ELEMENT_UNKNOWN, ELEMENT_CHARACTER, ELEMENT_SCALAR, ELEMENT_STRUCT };

struct element {
    enum element_class class;
    const char *name;
    uint64_t size;
};

enum value_type {
    VALUE_NONE,
    VALUE_SIGNED,
    VALUE_UNSIGNED,
    VALUE_CHARACTER,
    VALUE_BOOLEAN,
    VALUE_REAL,
    VALUE_POINTER,
};

struct type {
    Dwarf_Die entry;
    bool has_entry;
    size_t builtin_size; /* for a name such as `int`, which needs no entry */
    unsigned dimensions; /* for a row of an array, whose size is not known */
    unsigned stars;      /* pointers on top of that */
};

struct member {
    struct type type;
    uint64_t offset;
    bool is_bit_field;
};

/* The type of a variable, or the one that a function returns. */
struct type type_of(Dwarf_Die *entry);

/* 0 if unknown. */
size_t type_size(struct type type);

bool type_is_pointer(struct type type);
bool type_is_struct(struct type type); /* or a union */
bool type_has_bit_field(struct type type);

/* VALUE_NONE for what is not a scalar of at most eight bytes. */
enum value_type type_value(struct type type);

/* What a pointer points to, or what an array holds. */
struct type type_inner(struct type type);

/* Describes what a pointer points to, if an array of those would make sense. */
struct element type_element(struct type pointer);

bool type_member(struct type type, const char *name, struct member *member);

/* The name of the only member that holds the byte at `offset`, or NULL. */
const char *type_member_at(struct type type, uint64_t offset);
