/* Finds the explainer. */
#pragma once

/* The first of these that can be run: the one beside the library, the one in ../lib from the
 * executable, and the one where heapguard was built or installed. If none can, the last. */
const char *locate_explainer(void);
