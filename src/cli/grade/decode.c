#include "cli/grade/decode.h"

#include "cli/complain.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#define STARTS_WITH(bytes, count, mark)                                                            \
    ((size_t)(count) >= sizeof(mark) - 1 && memcmp(bytes, mark, sizeof(mark) - 1) == 0)
#define UTF8_MARK "\xEF\xBB\xBF"

static struct text copy_of(const char *bytes, size_t count, size_t spare)
{
    struct text text = text_over(allocated(count + spare + 1), count + spare + 1);
    text_add_bytes(&text, bytes, count);
    return text;
}

static const char *wide_encoding_of(const char *bytes, size_t count)
{
    if (STARTS_WITH(bytes, count, "\xFF\xFE\0\0") || STARTS_WITH(bytes, count, "\0\0\xFE\xFF"))
        return "UTF-32";
    if (STARTS_WITH(bytes, count, "\xFF\xFE") || STARTS_WITH(bytes, count, "\xFE\xFF"))
        return "UTF-16";
    /* With no mark, UTF-16 shows by the zero halves of ASCII. It takes every other character to
     * have one, so that a stray NUL does not turn a text into Chinese. */
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < count; i++)
        zeros[i % 2] += bytes[i] == '\0';
    if (count < 4 || 4 * max_size(zeros[0], zeros[1]) < count)
        return NULL;
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

/* A copy as it is, unless all of it is in that encoding. There is room for one more byte. */
static struct text converted(const char *bytes, size_t count, const char *encoding)
{
    iconv_t converter = encoding != NULL ? iconv_open("UTF-8", encoding) : (iconv_t)-1;
    if (converter == (iconv_t)-1)
        return copy_of(bytes, count, 1);
    struct text text = copy_of(bytes, count, count + 1);
    char *from = (char *)bytes, *to = text.bytes;
    size_t left = count, room = 2 * count;
    if (iconv(converter, &from, &left, &to, &room) != (size_t)-1)
        text.length = (size_t)(to - text.bytes);
    else
        memcpy(text.bytes, bytes, count);
    iconv_close(converter);
    return text;
}

bool decode_is_text(struct text text)
{
    for (size_t i = 0; i < text.length; i++) {
        unsigned char byte = (unsigned char)text.bytes[i];
        if (byte < '\a' || (byte > '\r' && byte < ' ' && byte != '\033'))
            return false;
    }
    return true;
}

static void tidy_lines(struct text *text)
{
    const char *from = text->bytes, *end = from + text->length;
    char *to = text->bytes;
    while (from < end) {
        /* Files that were joined have a mark at the start of each. */
        if ((to == text->bytes || to[-1] == '\n') && STARTS_WITH(from, end - from, UTF8_MARK)) {
            from += strlen(UTF8_MARK);
        } else if (*from == '\r') {
            /* A file that was converted twice has two returns before each line feed. */
            size_t returns = 0;
            for (; from < end && *from == '\r'; from++)
                returns++;
            if (from == end || *from != '\n')
                to = (char *)memset(to, '\n', returns) + returns;
        } else {
            *to++ = *from++;
        }
    }
    if (to > text->bytes && to[-1] != '\n')
        *to++ = '\n';
    *to = '\0';
    text->length = (size_t)(to - text->bytes);
}

struct text decode_text(const char *bytes, size_t count)
{
    struct text text = converted(bytes, count, wide_encoding_of(bytes, count));
    if (!decode_is_text(text)) {
        free(text.bytes);
        return copy_of(bytes, count, 0);
    }
    tidy_lines(&text);
    return text;
}
