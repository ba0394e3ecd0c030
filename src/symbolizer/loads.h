/* Correct C loads unwritten bytes in two ways. It copies, passes or returns a whole struct that is
 * only partly set; and it sets a bit-field, for which the bytes around it are loaded first. */
#pragma once

#include "symbolizer/scope.h"
#include "symbolizer/tokens.h"

/* Whether the statement may do either. Where macros leave a doubt, it may. */
bool loads_may_be_unset(struct scope *scope, struct span statement);
