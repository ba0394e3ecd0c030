/* Sorts the blocks that no root reaches into those that the program lost, and those that went with
 * them. Hold what targets.h asks for. */
#pragma once

#include "runtime/leaks/marker.h"

/* A cycle has no head, so its oldest block stands for it. */
void lost_sort_out(struct marker *marker);
