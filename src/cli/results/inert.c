#include "cli/results/inert.h"

#include "base/text.h"
#include "cli/complain.h"

#include <stdlib.h>
#include <string.h>

enum { ESCAPE_BYTES = sizeof "\\x00" - 1 };

static bool is_refused_by_xml(uint32_t code)
{
    return code == 0xFFFE || code == 0xFFFF;
}

char *inert_text(const char *bytes, size_t count)
{
    size_t capacity = ESCAPE_BYTES * count + 1;
    char *buffer = allocated(capacity);
    struct text text = text_over(buffer, capacity);
    for (size_t at = 0, length = 0; at < count; at += length) {
        uint32_t code = 0;
        length = utf8_decode(bytes + at, count - at, &code);
        if (length == 0 || is_refused_by_xml(code))
            length = 1;
        if (bytes[at] == '\n' || bytes[at] == '\t')
            text_add_bytes(&text, bytes + at, length);
        else
            text_add_escaped(&text, bytes + at, length);
    }
    return buffer;
}

json_t *inert_json(const char *string)
{
    char *text = inert_text(string, strlen(string));
    json_t *json = json_string(text);
    free(text);
    return json;
}
