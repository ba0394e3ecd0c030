#pragma once

#include "explainer/evidence/diagnosis.h"

/* The finding and its hint as a compiler would give them, "file:line: error: message [kind]", with
 * the line's end. "" if it has no line of the user's. */
const char *editor_line_of(const struct diagnosis *diagnosis);
