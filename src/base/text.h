/* Builds text in the caller's buffer. Never allocates; what does not fit is dropped. */
#pragma once

#include "base/compiler.h"

#include <stdarg.h>

/* `bytes` always ends in a NUL, which `length` does not count. */
struct text {
    char *bytes;
    size_t capacity, length;
    bool truncated;
};

struct text text_over(char *buffer, size_t capacity);
#define TEXT_OVER(array) text_over(array, sizeof(array))

/* For "%zu byte%s". */
#define COUNTED(count) (size_t)(count), (count) == 1 ? "" : "s"

void text_add(struct text *text, const char *string);
void text_add_bytes(struct text *text, const char *bytes, size_t count);

/* No positional arguments and no widths in the thousands: for those, libc allocates. */
void text_format(struct text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void text_vformat(struct text *text, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* `text` may be NULL. It calls nothing, as the program's own strlen may be bound in libc's place.
 */
INLINE bool starts_with(const char *text, const char *prefix)
{
    while (text != NULL && *prefix != '\0' && *text == *prefix)
        text++, prefix++;
    return *prefix == '\0';
}

/* A path from the current folder, if it lies under that. */
const char *relative_path(const char *path);

/* For text that came from outside. Controls, direction overrides and bytes that are not UTF-8
 * come out as \xNN, so the result is valid UTF-8 and inert in a terminal. */
void text_add_escaped(struct text *text, const char *bytes, size_t count);

/* The length of the valid UTF-8 character at `bytes`, which it stores in `code`; or 0. */
size_t utf8_decode(const char *bytes, size_t count, uint32_t *code);

/* Writes it all, through interruptions and short writes. Not a cancellation point. */
bool text_write(const struct text *text, int descriptor);
