#include "cli/untrusted.h"

#include "cli/complain.h"

#include <stdlib.h>
#include <string.h>

enum { ESCAPE_BYTES = sizeof "\\x00" - 1 };

static char *escaped(const char *bytes, size_t count, bool keeps_layout)
{
    size_t capacity = ESCAPE_BYTES * count + 1;
    struct text text = text_over(resized(NULL, capacity, 1), capacity);
    for (size_t at = 0, length = 0; at < count; at += length) {
        uint32_t code = 0;
        length = utf8_decode(bytes + at, count - at, &code);
        bool is_refused_by_xml = code == 0xFFFE || code == 0xFFFF;
        if (length == 0 || is_refused_by_xml)
            length = 1;
        if (keeps_layout && (bytes[at] == '\n' || bytes[at] == '\t'))
            text_add_bytes(&text, bytes + at, length);
        else
            text_add_escaped(&text, bytes + at, length);
    }
    return resized(text.bytes, text.length + 1, 1);
}

char *escaped_text(const char *bytes, size_t count)
{
    return escaped(bytes, count, true);
}

char *escaped_line(const char *bytes, size_t count)
{
    return escaped(bytes, count, false);
}

json_t *escaped_json(const char *string)
{
    char *text = escaped_text(string, strlen(string));
    json_t *json = json_string(text);
    free(text);
    return json;
}

struct text decoded_if_text(const char *bytes, size_t count)
{
    struct text text = decode_text(allocated(DECODED_SIZE(count)), bytes, count);
    if (!decode_is_text(text)) {
        text = text_over(text.bytes, text.capacity);
        text_add_bytes(&text, bytes, count);
    }
    return text;
}
