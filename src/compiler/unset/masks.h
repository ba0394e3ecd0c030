/* Which bits of its result a copy, a conversion or a mask leaves unset. */
#pragma once

#include "compiler/gcc.h"

/* False if the result counts as set, as it does for masks of over 64 bits. */
bool masks_can_follow(gassign *assignment);

/* The first or the second operand whose unset bits matter, or NULL_TREE. */
tree masks_operand(gassign *assignment, unsigned number);

/* Whether the result's unset bits are just those of the first operand. */
bool masks_keep_every_bit(gassign *assignment);

/* An expression for the result's unset bits, given those of the operands. */
tree masks_apply(gassign *assignment, tree first, tree second);
