/* Makes the command that really runs: the user's arguments, the checks' flags and the library. */
#pragma once

#include "cli/cc/compiler.h"
#include "cli/cc/line.h"

bool invocation_links(const struct line *line);

/* The first adds no checks. More flags may be added to the end of either. */
struct words invocation_plain(const struct compiler *compiler, const struct line *line);
struct words invocation_checked(const struct compiler *compiler, const struct line *line);
