/* Starts a program under the library, with the settings that are now in `options`. */
#pragma once

#include "cli/program.h"

/* Sets a variable of its environment, or with NULL or "" unsets it. */
void launch_set(const char *name, const char *value);

/* Becomes the program, or gives up. `events` is NULL, or the absolute path of an existing file for
 * its events (base/private_variables.h). To outlive the program, fork first. */
_Noreturn void launch(struct program program, const char *events);
