/* The checks that a compiler can add: the flags that ask for them, and the list of `--checks`. */
#pragma once

#include "cli/cc/compiler.h"
#include "cli/cc/words.h"

/* Those that the user's own flags may override, and those that have to come last. */
void checks_add_defaults(struct words *command, const struct compiler *compiler);
void checks_add(struct words *command, const struct compiler *compiler);

void checks_list(const struct compiler *compiler);
