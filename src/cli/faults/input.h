/* Gives every run the same standard input. A file is rewound. Anything else is read only as fast
 * as a run takes it, and remembered, so it may be endless or never closed. */
#pragma once

#include "base/compiler.h"

#include <poll.h>

#define INPUT_LIMIT (256 * MIB)

/* Returns the descriptor for a new run to read. The caller closes it. */
int input_begin(void);

/* What to poll for, before calling input_advance. Its descriptor is negative if there is nothing.
 */
struct pollfd input_awaited(void);

/* False if the run wants more than INPUT_LIMIT. SIGPIPE has to be blocked. */
bool input_advance(void);

void input_end(void);
