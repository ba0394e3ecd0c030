/* Reads the stamps of protocol/stamp.h from files. */
#pragma once

#include "cli/cc/words.h"

/* The first object that some compiler made with no stamp, or NULL. Assembly does not count. */
const char *stamps_find_plain_object(const struct words *objects);

/* After a link: sentences on why the output has fewer checks and how to get them all, or NULL. */
const char *stamps_explain_shortfall(const char *output, const struct words *objects);
