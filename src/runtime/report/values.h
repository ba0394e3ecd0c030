/* Reads the program's variables, and says what they hold. Only in the shelter. */
#pragma once

#include "runtime/report/dossier.h"
#include "runtime/report/report.h"

enum value_state {
    VALUE_UNCERTAIN,
    VALUE_KNOWN,
    VALUE_UNSET, /* it lies in heap bytes that were never written, or is never assigned */
};

struct value {
    enum value_state state;
    const struct variable *variable;
    uintptr_t address; /* where it is kept; 0 if not in memory */
    uint64_t bits;     /* with the sign extended */
};

void values_add_finder(block_finder *find);

/* Never faults. Whatever lies in a freed block, or outside a block's bounds, is uncertain. */
struct value value_read(const struct variable *variable);

/* Adds "7", "start of block #2" or the like. `subject` is the block that the report is about. */
void value_describe(struct text *text, const struct value *value,
                    const struct block_facts *subject);

/* Whether all of the bytes still hold the fill that `block` was born with. */
bool values_are_unset(const struct block_facts *block, uintptr_t address, size_t size);

/* Whether `address` lies in the stack of the thread at fault. */
bool values_on_stack(uintptr_t address);

/* Adds the string at `address` in quotes, if it is plain text that ends within `room` bytes. */
bool values_add_string(struct text *text, uintptr_t address, size_t room);

INLINE bool value_points_to(const struct value *value, uintptr_t address)
{
    return value->state == VALUE_KNOWN && value->variable->type == VALUE_POINTER &&
           value->bits == address;
}
