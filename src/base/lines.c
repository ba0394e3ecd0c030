#include "base/lines.h"

#include "base/translate.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

/* With the no-break space of pasted text, and the byte-order mark, which joined files repeat. */
static const char *const blanks[] = {" ", "\t", "\v", "\f", "\xC2\xA0", BYTE_ORDER_MARK};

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

/* Adds a character, and gives its first byte: a NUL if it is broken, and EOF if there is none. */
static int add_next(struct lines *lines, struct text *line)
{
    char bytes[sizeof(uint32_t) + 1] = "";
    struct text character = TEXT_OVER(bytes);
    size_t taken = 0;
    for (size_t count = 1; taken == 0 && have(lines, count); count++)
        taken = decode_next(&character, lines->encoding, lines->buffer + lines->taken, count);
    if (lines->taken == lines->filled)
        return EOF;
    lines->taken = taken > 0 ? lines->taken + taken : lines->filled;
    bool ends_nothing = bytes[0] == '\n' && lines->after_return;
    lines->after_return = bytes[0] == '\r';
    if (bytes[0] == '\r' || bytes[0] == '\n')
        return ends_nothing ? add_next(lines, line) : '\n';
    text_add(line, bytes);
    return (unsigned char)bytes[0];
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
    /* An empty first line, as typed, cannot wait for a second byte. */
    if (lines->encoding.unit == 0 && have(lines, 1) && lines->buffer[0] != '\n')
        have(lines, 2);
    if (lines->encoding.unit == 0)
        lines->encoding = decode_detect(lines->buffer, lines->filled);
    struct text line = TEXT_OVER(lines->line);
    for (int byte; lines->skipping; lines->skipping = byte != '\n' && byte != EOF)
        byte = add_next(lines, &line);
    line = TEXT_OVER(lines->line);
    int byte = add_next(lines, &line);
    if (byte == EOF)
        return lines->failed ? LINE_FAILED : LINE_END;

    lines->number++;
    for (; byte != '\n' && byte != EOF; byte = add_next(lines, &line)) {
        /* Refused at once, because the line may never end. */
        if (byte == '\0' || line.truncated) {
            lines->skipping = true;
            lines->line[0] = '\0';
            return byte == '\0' ? LINE_NOT_TEXT : LINE_TOO_LONG;
        }
    }
    trim(lines->line, line.length);
    return lines->failed ? LINE_FAILED : LINE_READ;
}

const char *lines_problem(enum line_status status)
{
    _Static_assert(LINE_LIMIT == 4096, "the message names the limit");
    if (status == LINE_TOO_LONG)
        return _("the line is longer than 4096 bytes");
    if (status == LINE_NOT_TEXT)
        return _("this is not text in UTF-8 or UTF-16");
    /* Unlike strerror, this never allocates. */
    return strerrordesc_np(errno);
}
