/* Makes text of the bytes that people and their programs give us. All results are from malloc. */
#pragma once

#include "base/decode.h"

#include <jansson.h>

/* A string that is valid in UTF-8, JSON and XML, and does nothing to a terminal: controls, and
 * bytes that are not UTF-8, become \xNN. Only the first keeps newlines and tabs. */
char *escaped_text(const char *bytes, size_t count) __attribute__((returns_nonnull));
char *escaped_line(const char *bytes, size_t count) __attribute__((returns_nonnull));

/* escaped_text of a string, for JSON. */
json_t *escaped_json(const char *string);

/* decode_text, but what is not text stays as it is. */
struct text decoded_if_text(const char *bytes, size_t count);
