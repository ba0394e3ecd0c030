/* The leaks of a course arena. There is no scan for pointers here: every live block counts. */
#pragma once

#include "lab/arena/arena.h"

/* One finding for each allocating stack, the most bytes first. */
void leftovers_report(struct arena *arena);
