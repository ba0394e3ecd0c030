/* Gives memory back to the kernel. */
#pragma once

#include <stdbool.h>

/* Unmaps what is due, or all that holds no live block, the quarantine included. Hold no lock. */
void heap_trim(bool all);
