/* Results as JUnit XML. */
#pragma once

#include <jansson.h>
#include <stdbool.h>
#include <stdio.h>

/* Loads libxml2, or gives up. With its Unicode tables it maps over 30 MiB, which every other use
 * of the command would pay for in time, and under `ulimit -v` with its life. */
void junit_prepare(void);

bool junit_write(FILE *file, const char *suite, const json_t *verdicts);
