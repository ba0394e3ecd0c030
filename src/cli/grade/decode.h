/* Makes a test file the same however an editor saved it. */
#pragma once

#include "base/text.h"

/* Gives text as UTF-8 with no byte-order mark, each line ending in one '\n'. Bytes of a code page
 * stay as they are, and so does all of a file that is not text. The result is from malloc. */
struct text decode_text(const char *bytes, size_t count);

/* Whether it has no controls but those of text. */
bool decode_is_text(struct text text);
