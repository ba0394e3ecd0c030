/* Names and expressions from the program. */
#pragma once

#include "base/compiler.h"

/* Escaped, and cut short with "..." if it is very long. NULL gives "". */
const char *name_shown(const char *name);

bool name_has_letter(char letter);

/* Whether `name` stands in `text`, and not as a part of a longer one. Either may be NULL. */
bool name_is_in(const char *name, const char *text);
