/* In optimised code, one look at the marks before a counted loop can do for all of its passes over
 * an array. So such a loop gets a second version without those checks, which runs if all of the
 * bytes are set and within reach. Otherwise the first runs, and stops at the very access. */
#pragma once

#include "compiler/gcc.h"

/* Whether the statement is a load or a store that its loop has checked ahead. */
bool loop_has_checked(gimple *statement);
