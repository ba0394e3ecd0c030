/* The lines of a source file, however it was saved. */
#pragma once

#include "base/compiler.h"

/* Makes each line end in a line feed, as compilers take a carriage return alone for one too. No
 * byte moves, so columns stay true. */
void encoding_unify_line_ends(char *text, size_t size);

/* A kept string in UTF-8, or NULL if it is empty. Bytes that are not UTF-8 are taken for Latin-1.
 */
const char *encoding_to_utf8(const char *bytes, size_t count);
