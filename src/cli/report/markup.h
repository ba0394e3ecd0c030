/* Puts inert text into HTML or SVG on stdout, as text. */
#pragma once

#include "base/compiler.h"

void markup_bytes(const char *bytes, size_t count);

/* Prints `before` and `after` as they are, and `text` between them. */
void markup(const char *before, const char *text, const char *after);
