/* The parts of a web page. */
#pragma once

#include "cli/report/input.h"

/* Prints `before` and `after` as they are, and between them formatted text, as text. */
void markup(FILE *to, const char *before, const char *after, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* Draws a block or variable, and the bytes that the program touched, as SVG. Prints nothing for a
 * finding that has no such bytes. */
void markup_picture(FILE *to, const struct finding_record *record);

/* The findings and tests of one input. Each test that has something to show has the id
 * "s`number`tINDEX". */
void markup_details(FILE *to, const struct input *input, size_t number);

/* The table of submissions by tests, with links to those ids. */
void markup_marks(FILE *to, struct inputs inputs);
