#pragma once

#include <time.h>

/* That those members of a date are set which strftime's `format` prints. */
void check_date(const char *call, const char *format, const struct tm *date);
