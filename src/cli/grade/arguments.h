/* Splits the text of an .args file as a shell would, but expands nothing. */
#pragma once

#include "base/compiler.h"

/* Rewrites `text` in place, and returns a list from malloc that points into it and ends in NULL.
 * Returns NULL if a quote is never closed. */
char **arguments_split(char *text);
