/* Keeps track of the program's stderr, which it may close or redirect. */
#pragma once

#include "base/text.h"

/* Notes which file descriptor 2 is, at the start. */
void stderr_note(void);

/* Never into a file of the program's data. Only in the shelter. */
void stderr_write(const struct text *text);

/* Whether stdout goes to the file that was noted. */
bool stderr_is_stdout(void);
