/* What becomes of a value as soon as it has been loaded. */
#pragma once

#include "compiler/unset/uses.h"

/* The store that takes what a statement loads straight to memory, if both are whole bytes that can
 * have marks: the statement itself, or the next. Else null. */
gimple *copying_store(gassign *load);

/* How a value that has just been loaded is sure to be used at once, in all of its bits: `value` or
 * `followed`. Else `none`. */
use immediate_use(gassign *load);

/* How many of its first bytes survive, if all that is done with it is `& constant`; else 0. */
HOST_WIDE_INT bytes_kept_of(gimple *load);
