/* The bytes that an operand stands for. */
#pragma once

#include "compiler/gcc.h"

struct place {
    tree address = NULL_TREE; /* an expression; NULL_TREE if the operand needs no check */
    HOST_WIDE_INT size = 0, alignment = 1;
    bool whole_bytes = true; /* false for a bit-field */

    explicit operator bool() const
    {
        return address != NULL_TREE;
    }
};

place place_of(tree operand);

/* What a call such as __atomic_fetch_add_4 works on; else NULL_TREE. */
tree atomic_object_of(gimple *call);

/* Gives a local a place in memory, with red zones and marks. False for anything else. */
bool give_red_zones(tree variable);

/* If the operand is a member: how many bytes lie between it and the next, or the struct's end. */
HOST_WIDE_INT padding_after(tree operand);
