#include "explainer/source/encoding.h"

#include "explainer/support/strings.h"

enum { FIRST_LATIN_LETTER = 0xA0, BYTE_ORDER_MARK = 0xFEFF };

void encoding_unify_line_ends(char *text, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (text[i] == '\r' && (i + 1 == size || text[i + 1] != '\n'))
            text[i] = '\n';
}

const char *encoding_to_utf8(const char *bytes, size_t count)
{
    struct draft draft;
    FILE *out = draft_open(&draft);
    for (size_t at = 0, length; at < count; at += max_size(length, 1)) {
        uint32_t code = 0;
        int byte = (unsigned char)bytes[at];
        length = utf8_decode(bytes + at, count - at, &code);
        if (length == 0 && byte >= FIRST_LATIN_LETTER)
            fprintf(out, "%c%c", 0xC0 | byte >> 6, 0x80 | (byte & 0x3F));
        else if (length == 0 || code != BYTE_ORDER_MARK)
            fwrite(bytes + at, 1, max_size(length, 1), out);
    }
    return string_keep(draft_close(&draft));
}
