/* Which arrays have bounds that a correct program keeps to. Only before optimisation. */
#pragma once

#include "compiler/gcc.h"

/* How many elements the array has, as an expression; or NULL_TREE if it may be indexed past its
 * declared end, as a struct's last member may. */
tree array_length(tree array);

/* The variable's or the member's name, or "". */
const char *array_name(tree array);
