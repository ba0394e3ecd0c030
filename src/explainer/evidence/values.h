/* Reads the program's variables. */
#pragma once

#include "explainer/debug/variable.h"
#include "protocol/finding.h"

/* How far a member or an index takes an access from the pointer that it goes through. */
enum { POINTER_REACH = 4096 };

enum value_state {
    VALUE_UNCERTAIN,
    VALUE_KNOWN,
    VALUE_UNSET, /* it lies in bytes that were never written, or is never assigned */
};

struct value {
    enum value_state state;
    const struct variable *variable;
    uintptr_t address; /* where it is kept; 0 if not in memory */
    uint64_t bits;     /* with the sign extended; for an array, its address */
};

/* Whatever lies in a freed block, or outside a block's bounds, is uncertain. */
struct value value_read(const struct variable *variable);

/* Whether all of the bytes still hold the fill that `block` was born with. */
bool values_are_unset(const struct block_facts *block, uintptr_t address, size_t size);

/* The same, for bytes of any block or of a local. */
bool values_were_never_set(uintptr_t address, size_t size);

/* How many of these characters come before the first that was never set. */
size_t values_set_length(uintptr_t text, size_t length);

/* An array counts as a pointer to its start. */
INLINE bool value_points_to(const struct value *value, uintptr_t address)
{
    return value->state == VALUE_KNOWN &&
           (value->variable->type == VALUE_POINTER || value->variable->type == VALUE_ARRAY) &&
           value->bits == address;
}
