/* Does work in a child process that the program cannot notice: it raises no SIGCHLD, wait does
 * not see it, and it has descriptors of its own. Only in the shelter. */
#pragma once

#include "base/compiler.h"

/* Returns when `work` has, with whether it gave 0. It starts with descriptors 0 to 7 closed.
 * It needs no new memory, as it shares ours; but under Valgrind it gets a copy. */
bool child_run(int (*work)(void *), void *argument);

/* In such a child: ends it so abruptly that Valgrind prints no second summary. */
void child_vanish(void);

/* In such a child: runs `program` with no environment, sends it `size` bytes and takes as many
 * back. False if it fails or takes too long. */
bool child_converse(const char *program, const void *question, void *answer, size_t size);
