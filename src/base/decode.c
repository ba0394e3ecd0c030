#include "base/decode.h"

#include <string.h>

enum { HIGH_SURROGATES = 0xD800, LOW_SURROGATES = 0xDC00, SURROGATE_BITS = 10 };
enum { FIRST_LATIN_LETTER = 0xA0, FIRST_PAIRED = 0x10000, LAST_CODE = 0x10FFFF };

#define STARTS_WITH(bytes, count, mark)                                                            \
    ((size_t)(count) >= sizeof(mark) - 1 && memcmp(bytes, mark, sizeof(mark) - 1) == 0)

struct encoding decode_detect(const char *bytes, size_t count)
{
    if (STARTS_WITH(bytes, count, "\xFF\xFE\0\0") || STARTS_WITH(bytes, count, "\0\0\xFE\xFF"))
        return (struct encoding){4, bytes[0] == '\0'};
    if (STARTS_WITH(bytes, count, "\xFF\xFE") || STARTS_WITH(bytes, count, "\xFE\xFF"))
        return (struct encoding){2, bytes[0] == '\xFE'};
    /* With no mark, UTF-16 shows by the zero halves of ASCII. It takes every other character to
     * have one, so that a stray NUL does not turn a text into Chinese. */
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < count; i++)
        zeros[i % 2] += bytes[i] == '\0';
    bool wide = count >= 4 && 4 * max_size(zeros[0], zeros[1]) >= count;
    return (struct encoding){wide ? 2 : 1, zeros[0] >= zeros[1]};
}

static void add_character(struct text *to, uint32_t code)
{
    static const uint32_t leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    size_t more = code >= FIRST_PAIRED ? 3 : code >= 0x800 ? 2 : code >= 0x80;
    text_add_bytes(to, &(char){(char)(leads[more] | code >> 6 * more)}, 1);
    while (more-- > 0)
        text_add_bytes(to, &(char){(char)(0x80 | (code >> 6 * more & 0x3F))}, 1);
}

static uint32_t unit_at(struct encoding encoding, const char *bytes)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.unit; i++)
        unit = unit << 8 | (unsigned char)bytes[encoding.big_endian ? i : encoding.unit - 1 - i];
    return unit;
}

static bool is_among(uint32_t unit, uint32_t surrogates)
{
    return unit >> SURROGATE_BITS == surrogates >> SURROGATE_BITS;
}

size_t decode_next(struct text *to, struct encoding encoding, const char *bytes, size_t count)
{
    if (count < encoding.unit)
        return 0;
    uint32_t code = unit_at(encoding, bytes);
    bool is_high = is_among(code, HIGH_SURROGATES);
    if (is_high && count < 2 * encoding.unit)
        return 0;
    uint32_t low = is_high ? unit_at(encoding, bytes + encoding.unit) : 0;
    bool is_pair = is_among(low, LOW_SURROGATES);
    if (encoding.unit == 1)
        text_add_bytes(to, bytes, 1);
    else if (is_pair)
        add_character(to, FIRST_PAIRED + ((code - HIGH_SURROGATES) << SURROGATE_BITS) + low -
                              LOW_SURROGATES);
    else
        add_character(to, is_high || is_among(code, LOW_SURROGATES) || code > LAST_CODE ? 0 : code);
    return encoding.unit << is_pair;
}

static void unify_line_ends(struct text *text)
{
    const char *from = text->bytes, *end = from + text->length;
    char *to = text->bytes;
    while (from < end) {
        /* Files that were joined have a mark at the start of each. */
        if ((to == text->bytes || to[-1] == '\n') &&
            STARTS_WITH(from, end - from, BYTE_ORDER_MARK)) {
            from += strlen(BYTE_ORDER_MARK);
        } else if (*from == '\r') {
            /* A file that was converted twice has two returns before each line feed. */
            size_t returns = strspn(from, "\r");
            from += returns;
            if (*from != '\n')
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

struct text decode_text(char *buffer, const char *bytes, size_t count)
{
    struct text text = text_over(buffer, DECODED_SIZE(count));
    struct encoding encoding = decode_detect(bytes, count);
    size_t at = encoding.unit == 1 ? count : 0;
    text_add_bytes(&text, bytes, at);
    for (size_t taken; (taken = decode_next(&text, encoding, bytes + at, count - at)) > 0;)
        at += taken;
    text_add_bytes(&text, "", at < count);
    unify_line_ends(&text);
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

void decode_add_for_display(struct text *to, const char *bytes, size_t count)
{
    for (size_t at = 0, length; at < count; at += max_size(length, 1)) {
        length = utf8_decode(bytes + at, count - at, &(uint32_t){0});
        if (length == 0 && (unsigned char)bytes[at] >= FIRST_LATIN_LETTER)
            add_character(to, (unsigned char)bytes[at]);
        else if (!STARTS_WITH(bytes + at, count - at, BYTE_ORDER_MARK))
            text_add_bytes(to, bytes + at, max_size(length, 1));
    }
}
