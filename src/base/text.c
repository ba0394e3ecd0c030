#include "base/text.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

struct text text_over(char *buffer, size_t capacity)
{
    buffer[0] = '\0';
    return (struct text){.bytes = buffer, .capacity = capacity};
}

static size_t room(const struct text *text)
{
    return text->capacity - 1 - text->length;
}

static void advance(struct text *text, size_t wanted)
{
    text->truncated |= wanted > room(text);
    text->length += min_size(wanted, room(text));
    text->bytes[text->length] = '\0';
}

void text_add_bytes(struct text *text, const char *bytes, size_t count)
{
    memcpy(text->bytes + text->length, bytes, min_size(count, room(text)));
    advance(text, count);
}

void text_add(struct text *text, const char *string)
{
    text_add_bytes(text, string, strlen(string));
}

void text_vformat(struct text *text, const char *format, va_list arguments)
{
    int wanted = vsnprintf(text->bytes + text->length, room(text) + 1, format, arguments);
    advance(text, wanted > 0 ? (size_t)wanted : 0);
}

void text_format(struct text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vformat(text, format, arguments);
    va_end(arguments);
}

size_t utf8_decode(const char *bytes, size_t count, uint32_t *code)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    if (count == 0)
        return 0;
    uint32_t first = (unsigned char)bytes[0];
    if (first < 0x80) {
        *code = first;
        return 1;
    }
    size_t length = first >= 0xF0 ? 4 : first >= 0xE0 ? 3 : 2;
    if (first < 0xC0 || first > 0xF4 || length > count)
        return 0;
    *code = first & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        uint32_t next = (unsigned char)bytes[i];
        if ((next & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (next & 0x3F);
    }
    bool surrogate = *code >= 0xD800 && *code <= 0xDFFF;
    return *code < smallest[length] || *code > 0x10FFFF || surrogate ? 0 : length;
}

static bool is_inert(uint32_t code)
{
    bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
    bool reorders = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return !control && !reorders;
}

void text_add_escaped(struct text *text, const char *bytes, size_t count)
{
    for (size_t at = 0; at < count;) {
        uint32_t code = 0;
        size_t length = utf8_decode(bytes + at, count - at, &code);
        if (length == 0 || !is_inert(code)) {
            text_format(text, "\\x%02x", (unsigned char)bytes[at++]);
        } else if (length <= room(text)) {
            text_add_bytes(text, bytes + at, length);
            at += length;
        } else {
            text->truncated = true;
            return;
        }
    }
}

bool text_write(const struct text *text, int descriptor)
{
    for (size_t done = 0; done < text->length;) {
        long written = syscall(SYS_write, descriptor, text->bytes + done, text->length - done);
        if (written > 0)
            done += (size_t)written;
        else if (written < 0 && errno == EAGAIN)
            syscall(SYS_ppoll, &(struct pollfd){descriptor, POLLOUT, 0}, 1, NULL, NULL, 0);
        else if (written == 0 || errno != EINTR)
            return false;
    }
    return true;
}

const char *relative_path(const char *path)
{
    char folder[PATH_MAX];
    size_t length = getcwd(folder, sizeof folder) != NULL ? strlen(folder) : 0;
    return length > 0 && starts_with(path, folder) && path[length] == '/' ? path + length + 1
                                                                          : path;
}
