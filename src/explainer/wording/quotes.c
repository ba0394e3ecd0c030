#include "explainer/wording/quotes.h"

#include "explainer/program/memory.h"
#include "explainer/wording/words.h"

#include <string.h>

enum { STRING_SHOWN = 32, STRING_SEARCHED = 4096 };

static const char *quoted(const char *bytes, size_t count, char quote)
{
    static const char special[] = "\n\t\r\\";
    struct draft draft;
    FILE *out = draft_open(&draft);
    fputc(quote, out);
    for (size_t at = 0; at < count;) {
        uint32_t code = 0;
        size_t length = max_size(utf8_decode(bytes + at, count - at, &code), 1);
        const char *found = memchr(special, bytes[at], sizeof special);
        if (found != NULL)
            fprintf(out, "\\%c", "ntr\\0"[found - special]);
        else if (bytes[at] == quote)
            fprintf(out, "\\%c", quote);
        else
            fputs(string_escape(bytes + at, length), out);
        at += length;
    }
    fputc(quote, out);
    return draft_close(&draft);
}

const char *quote_character(char character)
{
    return quoted(&character, 1, '\'');
}

const char *quote_bytes(const char *bytes, size_t count)
{
    size_t shown = 0;
    for (size_t at = 0, step; at < count; at += step) {
        uint32_t code = 0;
        step = utf8_decode(bytes + at, count - at, &code);
        if (step == 0)
            return NULL;
        if (at + step <= STRING_SHOWN)
            shown = at + step;
    }
    const char *start = quoted(bytes, shown, '"');
    return shown < count ? string_format("%s... (%s)", start, words_bytes(count)) : start;
}

const char *quote_string_at(uintptr_t address, size_t room)
{
    room = min_size(room, STRING_SEARCHED);
    const char *bytes = or_empty(memory_string(address, room));
    size_t length = strlen(bytes);
    return length < room && memory_byte(address + length) == '\0' ? quote_bytes(bytes, length)
                                                                  : NULL;
}
