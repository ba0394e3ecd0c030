#include "cli/grade/compare.h"

#include "cli/untrusted.h"

#include <stdlib.h>
#include <string.h>

/* Bytes of a long line that are shown before the difference, and in all. */
enum { SHOWN_BEFORE = 40, SHOWN = 100 };

struct piece {
    const char *start;
    size_t length;
};

static struct piece trimmed(struct piece piece)
{
    for (;;) {
        const char *end = piece.start + piece.length;
        if (piece.length >= 2 && memcmp(end - 2, "\xC2\xA0", 2) == 0)
            piece.length -= 2;
        else if (piece.length >= 1 && end[-1] != '\0' && strchr(" \t\r\n", end[-1]) != NULL)
            piece.length--;
        else
            return piece;
    }
}

/* It has no start if there is none left. */
static struct piece take_line(struct piece *rest)
{
    if (rest->length == 0)
        return (struct piece){0};
    const char *end = memchr(rest->start, '\n', rest->length);
    struct piece line = {rest->start, end != NULL ? (size_t)(end - rest->start) + 1 : rest->length};
    rest->start += line.length;
    rest->length -= line.length;
    return trimmed(line);
}

static size_t start_of_character(struct piece line, size_t at)
{
    for (int i = 0; i < 3 && at > 0 && at < line.length && (line.start[at] & 0xC0) == 0x80; i++)
        at--;
    return at;
}

static void show(struct text *told, const char *label, struct piece line, size_t from)
{
    text_format(told, "  %-10s", label);
    if (line.length == 0) {
        text_add(told, line.start == NULL ? "(no more lines)\n" : "(an empty line)\n");
        return;
    }
    size_t to = start_of_character(line, min_size(line.length, from + SHOWN));
    text_add(told, from > 0 ? "..." : "");
    text_add_escaped(told, line.start + from, to - from);
    text_add(told, to < line.length ? "...\n" : "\n");
}

static bool differ(struct piece wanted, struct piece got, struct text *told)
{
    size_t same = 0;
    while (same < min_size(wanted.length, got.length) && wanted.start[same] == got.start[same])
        same++;
    if (same == max_size(wanted.length, got.length))
        return false;
    size_t from = same > SHOWN - SHOWN_BEFORE ? start_of_character(wanted, same - SHOWN_BEFORE) : 0;
    show(told, "expected:", wanted, from);
    show(told, "printed:", got, from);
    return true;
}

size_t compare_output(struct text expected, struct text output, struct text *told)
{
    struct text decoded = decoded_if_text(output.bytes, output.length);
    struct piece wanted = trimmed((struct piece){expected.bytes, expected.length});
    struct piece got = trimmed((struct piece){decoded.bytes, decoded.length});
    size_t number = 0;
    bool differs = false;
    for (; !differs && wanted.length + got.length > 0; number++)
        differs = differ(take_line(&wanted), take_line(&got), told);
    free(decoded.bytes);
    return differs ? number : 0;
}
