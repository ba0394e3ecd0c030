/* Lets the named compiler judge the source, and its substitute make the code. */
#pragma once

#include "cli/cc/choice.h"
#include "cli/cc/line.h"

/* Gives the status. If the substitute refuses the line, the named compiler makes the code after
 * all: `choice` then loses its substitute, and gets a shortfall if any source was compiled. */
int substitute_compile(struct choice *choice, const struct line *line);

/* Sentences that tell the user of the substitute. */
const char *substitute_describe(const struct choice *choice);
