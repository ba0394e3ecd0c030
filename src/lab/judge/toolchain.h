/* Runs the compiler and the binary utilities, and reads and renames a student's functions. */
#pragma once

#include "cli/cc/line.h"

/* Whether it succeeded. With `output`, all that it prints goes to that file. Uses up the line. */
bool tool_run(struct words line, const char *output);

/* A list for the two functions below, from malloc. */
char *symbols_read(const char *object);

bool symbols_define(const char *symbols, const char *function);

/* Rewrites the object as harness/student.h and harness/system.h say. */
bool symbols_rename(const char *symbols, const char *object);
