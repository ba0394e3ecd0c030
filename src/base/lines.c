#include "base/lines.h"

#include <errno.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

enum {
    NO_MORE = -1,
    BROKEN = 0, /* refused just as a NUL is */
    HIGH_SURROGATES = 0xD800,
    LOW_SURROGATES = 0xDC00,
    SURROGATE_BITS = 10,
    FIRST_PAIRED = 0x10000,
};

/* With the no-break space of pasted text, and the byte-order mark, which joined files repeat. */
static const char *const blanks[] = {" ", "\t", "\v", "\f", "\xC2\xA0", "\xEF\xBB\xBF"};

void lines_start(struct lines *lines, int descriptor)
{
    memset(lines, 0, sizeof *lines);
    lines->descriptor = descriptor;
}

/* Reads until `count` bytes are waiting. The bare system call is no cancellation point. */
static bool have(struct lines *lines, size_t count)
{
    while (lines->filled - lines->taken < count && !lines->ended) {
        lines->filled -= lines->taken;
        memmove(lines->buffer, lines->buffer + lines->taken, lines->filled);
        lines->taken = 0;
        long got = syscall(SYS_read, lines->descriptor, lines->buffer + lines->filled,
                           sizeof lines->buffer - lines->filled);
        lines->failed = got < 0 && errno != EINTR;
        lines->ended = got == 0 || lines->failed;
        lines->filled += got > 0 ? (size_t)got : 0;
    }
    return lines->filled - lines->taken >= count;
}

/* Without a byte-order mark, UTF-16 shows by the zero half of its first character. */
static enum line_encoding detect_encoding(struct lines *lines)
{
    const unsigned char *first = lines->buffer;
    if (!have(lines, 1) || (lines->filled == 1 && first[0] == '\n') || !have(lines, 2))
        return ENCODING_UTF8;
    if ((first[0] == 0xFF && first[1] == 0xFE) || (first[0] != 0 && first[1] == 0))
        return ENCODING_UTF16_LE;
    if ((first[0] == 0xFE && first[1] == 0xFF) || (first[0] == 0 && first[1] != 0))
        return ENCODING_UTF16_BE;
    return ENCODING_UTF8;
}

static int32_t peek_utf16(const struct lines *lines)
{
    const unsigned char *at = lines->buffer + lines->taken;
    return lines->encoding == ENCODING_UTF16_LE ? at[0] | at[1] << 8 : at[0] << 8 | at[1];
}

static bool is_among(int32_t unit, int32_t surrogates)
{
    return unit >> SURROGATE_BITS == surrogates >> SURROGATE_BITS;
}

/* A byte of UTF-8, or a whole character of UTF-16. */
static int32_t next_code(struct lines *lines)
{
    if (!have(lines, 1))
        return NO_MORE;
    if (lines->encoding == ENCODING_UTF8)
        return lines->buffer[lines->taken++];
    if (!have(lines, 2)) {
        lines->taken++;
        return BROKEN;
    }
    int32_t unit = peek_utf16(lines);
    lines->taken += 2;
    if (!is_among(unit, HIGH_SURROGATES))
        return is_among(unit, LOW_SURROGATES) ? BROKEN : unit;
    if (!have(lines, 2) || !is_among(peek_utf16(lines), LOW_SURROGATES))
        return BROKEN;
    int32_t low = peek_utf16(lines) - LOW_SURROGATES;
    lines->taken += 2;
    return FIRST_PAIRED + ((unit - HIGH_SURROGATES) << SURROGATE_BITS | low);
}

/* The same, with every kind of line ending as one '\n'. */
static int32_t next_in_line(struct lines *lines)
{
    int32_t code = next_code(lines);
    if (code == '\n' && lines->after_return)
        code = next_code(lines);
    lines->after_return = code == '\r';
    return code == '\r' ? '\n' : code;
}

static bool append(struct lines *lines, size_t *length, int32_t code)
{
    static const int32_t leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    size_t more = lines->encoding == ENCODING_UTF8
                      ? 0
                      : (size_t)((code >= 0x80) + (code >= 0x800) + (code >= FIRST_PAIRED));
    if (*length + more >= LINE_LIMIT)
        return false;
    lines->line[(*length)++] = (char)(leads[more] | code >> 6 * more);
    while (more-- > 0)
        lines->line[(*length)++] = (char)(0x80 | (code >> 6 * more & 0x3F));
    return true;
}

/* The length of the blank at one end of `length` bytes, or 0. */
static size_t blank_at(const char *start, size_t length, bool last)
{
    for (size_t i = 0; i < COUNT_OF(blanks); i++) {
        size_t size = strlen(blanks[i]);
        if (size <= length && memcmp(start + (last ? length - size : 0), blanks[i], size) == 0)
            return size;
    }
    return 0;
}

static void trim(char *line, size_t length)
{
    const char *start = line;
    for (size_t size; (size = blank_at(start, length, false)) != 0; length -= size)
        start += size;
    for (size_t size; (size = blank_at(start, length, true)) != 0;)
        length -= size;
    memmove(line, start, length);
    line[length] = '\0';
}

enum line_status lines_next(struct lines *lines)
{
    if (lines->encoding == ENCODING_UNKNOWN)
        lines->encoding = detect_encoding(lines);
    lines->line[0] = '\0';
    int32_t code = next_in_line(lines);
    for (; lines->skipping && code != NO_MORE; code = next_in_line(lines))
        lines->skipping = code != '\n';
    if (code == NO_MORE)
        return lines->failed ? LINE_FAILED : LINE_END;

    lines->number++;
    size_t length = 0;
    for (; code != '\n' && code != NO_MORE; code = next_in_line(lines)) {
        /* Refused at once, because the line may never end. */
        if (code == BROKEN || !append(lines, &length, code)) {
            lines->skipping = true;
            lines->line[0] = '\0';
            return code == BROKEN ? LINE_NOT_TEXT : LINE_TOO_LONG;
        }
    }
    trim(lines->line, length);
    return lines->failed ? LINE_FAILED : LINE_READ;
}

const char *lines_problem(enum line_status status)
{
    _Static_assert(LINE_LIMIT == 4096, "the message names the limit");
    if (status == LINE_TOO_LONG)
        return "the line is longer than 4096 bytes";
    if (status == LINE_NOT_TEXT)
        return "this is not text in UTF-8 or UTF-16";
    /* Unlike strerror, this never allocates. */
    return strerrordesc_np(errno);
}
