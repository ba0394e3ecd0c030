/* A finding as a text report. */
#pragma once

#include "cli/report/record.h"

/* The report that the student saw, if the finding holds it. Else one made from the other members
 * and from the source as it is now. The string is from malloc, and ends in a line feed. */
char *retell(const struct record *record);

/* A path from the current folder, if it lies under that. */
const char *retell_path(const char *path);
