/* Compares output with what was expected, whatever the line endings and the trailing blanks. */
#pragma once

#include "base/text.h"

/* 0 if they agree. Otherwise the number of the first line that differs, which it shows with its
 * context. `expected` has been decoded. */
size_t compare_output(struct text expected, struct text output, struct text *difference);
