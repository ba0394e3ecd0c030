/* Results as JUnit XML. */
#pragma once

#include "cli/results/result.h"

#include <stdio.h>

/* Loads libxml2, or gives up. With its Unicode tables it maps over 30 MiB, which every other use
 * of the command would pay for in time, and under `ulimit -v` with its life. */
void junit_prepare(void);

/* Every string has to be there, and be inert. */
bool junit_write(FILE *file, const char *suite, const struct result *results, size_t count);
