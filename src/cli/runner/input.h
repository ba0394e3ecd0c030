/* A job's standard input. The command's own is given to every job alike: a file is rewound, and
 * anything else is read only as fast as a job takes it, and remembered, so it may be endless or
 * never closed. */
#pragma once

#include "base/text.h"

#include <poll.h>

#define INPUT_LIMIT (256 * MIB)

/* These return the descriptor for a new job to read, which the caller closes, or -1. The first is
 * a file that holds `text`. The second has the command's own input; a terminal is read only for a
 * job in front, which gets a terminal too. */
int input_of(struct text text);
int input_begin(bool in_front);

/* What to poll for, before calling input_advance. A negative descriptor if there is nothing. */
struct pollfd input_awaited(void);

/* False if the job wants more than INPUT_LIMIT. A job in front gets all that it wants, but what
 * later jobs get is then not whole. SIGPIPE has to be blocked. */
bool input_advance(void);
bool input_is_whole(void);

void input_end(void);
