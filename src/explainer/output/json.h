/* A finding as one line of JSON. docs/reports.md gives the format. */
#pragma once

#include "explainer/evidence/diagnosis.h"

/* `report` is its page without colour, or NULL if it has none. The caller frees the line. */
char *json_line_of(const struct diagnosis *diagnosis, const char *report);
