/* Phrases that several parts of a report use. All text from the program comes out escaped. */
#pragma once

#include "explainer/evidence/locations.h"
#include "explainer/support/names.h"
#include "explainer/support/strings.h"

/* "1 byte" or "8 bytes"; and "-8 bytes" for what can only be a negative number. */
const char *words_bytes(size_t count);

/* In hexadecimal. */
const char *words_address(uintptr_t address);

/* From the current folder, if it lies below. */
const char *words_path(const char *path);

/* "names.c:9", or without a line, "names+0x11a2". */
const char *words_position(const struct location *location);

/* "names.c:9 in copy_name". */
const char *words_location(const struct location *location);
