/* The subscripts of a statement, each with the loop that drives it. */
#pragma once

#include "symbolizer/location.h"
#include "symbolizer/tokens.h"

void subscripts_list(struct scope *scope, struct running running, struct span statement,
                     struct statement *into);
