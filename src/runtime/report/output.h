/* Where reports go: stderr or the log, and the JSON file. No descriptor is kept between findings.
 * All but the first are only for the report stack. */
#pragma once

#include "base/text.h"

/* Notes what it needs of the environment. False if the log or the JSON file could not be written;
 * it creates neither. */
bool output_start(struct text *error);

/* Flushes stdout, unless another thread holds it, and ends the line that it leaves unfinished on
 * a screen that we share. */
void output_flush_program(void);

bool output_has_color(void);

/* The width of the terminal that text goes to, or 0. */
size_t output_columns(void);

/* Each is a single write, so that processes that share a file never mix their findings. */
void output_text(const struct text *text);
void output_json(const struct text *line);

/* The two halves of that, for a child that writes for `process`. The first gives 0 or the error. */
int output_append_json(const struct text *line, int process);
void output_json_failed(int error);
