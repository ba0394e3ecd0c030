/* Text in the program's memory, in quotes as C would write it. */
#pragma once

#include "base/compiler.h"

const char *quote_character(char character);

/* Cut short if it is long. NULL unless the bytes are all text. */
const char *quote_bytes(const char *bytes, size_t count);

/* The same, of the string at `address`; NULL unless it ends within `room` bytes. */
const char *quote_string_at(uintptr_t address, size_t room);
