/* Correct C loads unwritten bytes in three ways. It copies, passes or returns a whole struct that
 * is only partly set; it sets a bit-field, for which the bytes around it are loaded first; and it
 * copies memory piece by piece. */
#pragma once

#include "explainer/debug/scope.h"
#include "explainer/source/tokens.h"

/* Whether the statement may do one of the first two. Where macros leave a doubt, it may. */
bool loads_may_be_unset(struct scope *scope, struct span statement);

/* Whether the load at the scope's column is only stored again, as by a loop that copies an array
 * with gaps in it: from memory to memory, straight, through a local or by a macro; or one byte
 * into a variable. */
bool loads_only_copy(struct scope *scope, struct span statement);
