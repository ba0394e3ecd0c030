/* Runs a compiler or a build, and waits for it. */
#pragma once

#include "base/compiler.h"

enum { STATUS_SIGNALLED = 128 };

/* `path` is looked up as a shell would. A signal that asks us to end goes to the child instead.
 * Gives the status as a shell does. */
int subprocess_run(const char *path, char **words);

/* The same, but all that it prints comes back in `*said`, from malloc and never translated. */
int subprocess_capture(const char *path, char **words, char **said);

/* All that is left to read, from malloc. It closes the descriptor, and gives "" for a bad one. */
char *read_all(int descriptor);
