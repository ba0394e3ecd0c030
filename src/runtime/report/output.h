/* Where reports go: stderr or the log, and the JSON file. No descriptor is kept between findings.
 * All but the first are only for the shelter. */
#pragma once

#include "base/text.h"

/* Whether the log and the JSON file could be written. It creates neither. */
bool output_check_files(struct text *error);

/* Flushes stdout, unless another thread holds it, and ends the line that it leaves unfinished on
 * a screen that we share. */
void output_flush_program(void);

bool output_has_color(void);

/* Each is a single write, so that processes that share a file never mix their findings. */
void output_text(const struct text *text);
void output_json(const struct text *line);
