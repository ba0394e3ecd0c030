/* The bytes that an operand stands for. */
#pragma once

#include "compiler/gcc.h"

struct place {
    tree address = NULL_TREE; /* an expression; NULL_TREE if the operand needs no check */
    HOST_WIDE_INT size = 0, alignment = 1;
    HOST_WIDE_INT first_bit = 0, bit_count = 0;
    /* Its bytes are stored in the other order, so its loads are not judged, and its stores set
     * whole bytes. */
    bool is_reversed = false;
    bool is_variable = false;    /* all of one */
    bool is_in_variable = false; /* at a fixed place */

    explicit operator bool() const
    {
        return address != NULL_TREE;
    }

    bool is_whole_bytes() const
    {
        return bit_count == size * BITS_PER_UNIT;
    }
};

place place_of(tree operand);

/* Says, before any function gets its checks, that unset bits may be stored in a static variable. */
void places_expect_copy(tree global);

/* What a call such as __atomic_fetch_add_4 works on; else NULL_TREE. */
tree atomic_object_of(gimple *call);

/* Whether the current function has so many locals that gcc's time would grow with its square. Their
 * checks are then calls, which need no blocks of their own. */
bool has_very_many_locals();

/* Gives a local a place in memory, with red zones and marks. False for anything else. */
bool give_red_zones(tree variable);

/* Those that have got them so, since this was last called. */
vec<tree> take_locals_with_red_zones();

/* If the operand is a member: how many bits lie between it and the next, or the struct's end. */
HOST_WIDE_INT padding_after(tree operand);
