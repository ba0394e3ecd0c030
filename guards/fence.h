/* Fences: pages that fault when touched. Ranges are whole pages of a pages_map mapping.
 * The kernel may refuse either change, and canaries then have to do. */
#pragma once

#include "base/compiler.h"

/* Also drops the contents. */
bool fence_shut(struct range pages);

/* The pages come back zeroed. */
bool fence_open(struct range pages);

/* True where fences are made with mprotect, and so count against vm.max_map_count. */
bool fence_costs_mappings(void);
