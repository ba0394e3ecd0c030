/* An object is a block, of the heap or of the lab, or a variable. */
#pragma once

#include "runtime/variables/variable.h"

struct object {
    struct range bytes;
    struct block_facts block;
    struct variable_facts variable;
    enum life life; /* of a variable */
};

/* The object that an access to these bytes was most likely meant for, by where it starts. If there
 * is none, it gives an empty one. Set this_thread.busy first. */
bool object_near(struct range bytes, struct object *object);

/* Whether it is still there, and has all these bytes. */
bool object_allows(const struct object *object, struct range bytes);

/* The kind of an access from `address` on that it does not allow. */
enum kind object_fault(const struct object *object, uintptr_t address);

/* The word that fills the unset bytes of whatever object is here. Set this_thread.busy first. */
uint64_t object_fill_at(uintptr_t address);
