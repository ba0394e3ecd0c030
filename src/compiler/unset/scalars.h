/* The values of scalar variables that have no place in memory, before anything is stored in them.
 */
#pragma once

#include "compiler/gcc.h"

bool scalar_starts_unset(tree value);

/* For such a value: whether its variable was a part of a struct, and its rebuilt_local. */
bool scalar_is_member(tree value);
tree scalar_record(tree value);
