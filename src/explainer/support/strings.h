/* Strings that last for ever. Equal ones are kept once, so == compares them. */
#pragma once

#include "base/text.h"
#include "base/translate.h"

#include <stdio.h>

/* Up to `count` bytes, or to a NUL. NULL stands for the empty string, going in and coming out. */
const char *string_keep_bytes(const char *bytes, size_t count);
const char *string_keep(const char *string);

INLINE const char *or_empty(const char *string)
{
    return string != NULL ? string : "";
}

/* The rest never give NULL. */
const char *string_format(const char *format, ...) PRINTF_LIKE(1, 2);

/* Adds a sentence to a draft, with a space before it unless it is the first. Returns true, for a
 * hinter to pass on. */
bool sentence_add(FILE *out, const char *format, ...) PRINTF_LIKE(2, 3);

/* Valid UTF-8 that is inert in a terminal, as by text_add_escaped. */
const char *string_escape(const char *bytes, size_t count);

/* A string that is being written with stdio. It must not move between its opening and closing. */
struct draft {
    FILE *out;
    char *bytes;
    size_t length;
};

FILE *draft_open(struct draft *draft);
const char *draft_close(struct draft *draft);
