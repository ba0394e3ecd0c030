/* The parts of a web page, on stdout. */
#pragma once

#include "cli/report/record.h"

void markup_bytes(const char *bytes, size_t count);

/* Prints `before` and `after` as they are, and `text` between them. */
void markup(const char *before, const char *text, const char *after);

/* Draws a block or variable, and the bytes that the program touched, as SVG. Prints nothing for a
 * finding that has no such bytes. */
void picture_print(const struct record *record);
