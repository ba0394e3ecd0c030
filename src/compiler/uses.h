/* Tells a use of a value from a copy and from a masked update. A correct program may copy bytes
 * that have no value, and may set some bits of a word before the others. */
#pragma once

#include "compiler/gcc.h"

/* From the weakest to the strongest. */
enum class use { none, masked, value, pointer };

/* Where a copy, a conversion or a PHI node puts the value that it reads; else NULL_TREE. */
tree copy_made_by(gimple *statement);

/* What one statement does with a value that it reads. A copy or a store does nothing. */
use use_by(gimple *statement, tree value);

/* What is sure to be done with the value that a statement loads. Never use::masked.
 * It needs the function's post-dominators. */
use use_of_load(gassign *load);

/* How many of its first bytes survive, if all that is done with it is `& constant`; else 0. */
HOST_WIDE_INT bytes_kept_of(gimple *load);

/* Whether it is used on some paths, though not on all. It needs them too. */
bool is_used_on_some_paths(gassign *load);
