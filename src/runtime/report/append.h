/* Adds text to a file by its name, in one write. Only on the report stack. */
#pragma once

#include "base/text.h"

/* Works with no descriptor left. `flags` is 0 or O_CREAT. Gives 0 or the error. */
int append_to(const char *path, int flags, const struct text *text);
