/* Makes text of a student's bytes. */
#pragma once

#include "base/compiler.h"

#include <jansson.h>

/* A string from malloc that is valid in UTF-8, JSON and XML, and does nothing to a terminal.
 * Newlines and tabs stay; other controls, and bytes that are not UTF-8, become \xNN. */
char *inert_text(const char *bytes, size_t count) __attribute__((returns_nonnull));

/* The same of a string, for JSON. */
json_t *inert_json(const char *string);
