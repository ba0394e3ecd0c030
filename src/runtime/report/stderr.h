/* Keeps track of the program's stderr, which it may close or redirect. */
#pragma once

#include "base/text.h"

/* Notes which file descriptor 2 is, at the start. */
void stderr_note(void);

/* The program has redirected its stderr on purpose, and reports are to go there too. Safe in a
 * signal handler, and between vfork and exec. */
void report_follow_stderr(void);

/* The program is about to close stderr as it exits: keeps a copy for the last reports. */
void report_keep_stderr(void);

/* Never into a file of the program's data. Only on the report stack. */
void stderr_write(const struct text *text);

/* Whether stdout goes to the file that was noted. */
bool stderr_is_stdout(void);
