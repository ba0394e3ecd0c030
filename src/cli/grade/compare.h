/* Compares output with what was expected, whatever the line endings and the trailing blanks. */
#pragma once

#include "base/text.h"

/* 0 if they agree. Otherwise the number of the first line that differs, which it shows in `told`.
 * `expected` has been through decode_text. */
size_t compare_output(struct text expected, struct text output, struct text *told);
