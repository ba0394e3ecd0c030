/* Sorts the blocks that no root reaches into those that the program lost, and those that went with
 * them. Hold what targets.h asks for. */
#pragma once

#include "runtime/leaks/marker.h"

/* A cycle has no head. The block that was the last to be held from outside stands for it, or else
 * its oldest. */
void lost_sort_out(struct marker *marker);

/* Then says where a block was lost. All zero if that is not known. */
struct loss lost_where(struct target target);
