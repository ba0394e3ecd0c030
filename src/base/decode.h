/* Turns text into UTF-8, however an editor saved it. Never allocates. */
#pragma once

#include "base/text.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

/* Bytes of a code page pass for UTF-8, and stay as they are. */
struct encoding {
    size_t unit; /* 1, 2 or 4 bytes: UTF-8, UTF-16 or UTF-32 */
    bool big_endian;
};

struct encoding decode_detect(const char *bytes, size_t count);

/* Adds a byte of UTF-8 or a whole wider character, or a NUL for a broken one. Returns how many
 * bytes that took, or 0 if it needs more than `count`. */
size_t decode_next(struct text *to, struct encoding encoding, const char *bytes, size_t count);

/* A whole file, with no byte-order mark and one '\n' at the end of each line. `buffer` has room for
 * DECODED_SIZE(count) bytes. */
struct text decode_text(char *buffer, const char *bytes, size_t count);
#define DECODED_SIZE(count) (2 * (size_t)(count) + 2)

/* Whether it has no controls but those of text. */
bool decode_is_text(struct text text);

/* For showing only: takes letters that are not UTF-8 for Latin-1, and drops byte-order marks. */
void decode_add_for_display(struct text *to, const char *bytes, size_t count);
