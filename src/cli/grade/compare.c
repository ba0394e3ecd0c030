#include "cli/grade/compare.h"

#include "base/columns.h"
#include "cli/complain.h"
#include "cli/untrusted.h"

#include <stdlib.h>
#include <string.h>

/* Bytes of a long line that are shown before the difference, and in all. */
enum { SHOWN_BEFORE = 40, SHOWN = 100 };
/* Lines shown before the difference, and the most that it may span on each side. */
enum { CONTEXT = 2, LONGEST_HUNK = 3, LABEL_COLUMNS = 10 };

#define TAB_SIGN "→"
#define BLANK_SIGN "·"

struct slice {
    const char *start;
    size_t length;
};

struct display {
    struct text *text;
    size_t from; /* where long lines are shown from */
    bool has_signs;
};

static struct slice trimmed(struct slice slice)
{
    while (slice.length > 0) {
        const char *end = slice.start + slice.length;
        if (slice.length >= 2 && memcmp(end - 2, "\xC2\xA0", 2) == 0)
            slice.length -= 2;
        else if (end[-1] != '\0' && strchr(" \t\r\n", end[-1]) != NULL)
            slice.length--;
        else
            break;
    }
    return slice;
}

/* All but the empty lines at its end. */
static struct slice lines_of(struct text text)
{
    struct slice lines = trimmed((struct slice){text.bytes, text.length});
    lines.length += lines.length > 0 ? strspn(text.bytes + lines.length, " \t") : 0;
    return lines;
}

/* It has no start if there is none left. */
static struct slice take_line(struct slice *rest)
{
    if (rest->length == 0)
        return (struct slice){0};
    const char *end = memchr(rest->start, '\n', rest->length);
    struct slice line = {rest->start, end != NULL ? (size_t)(end - rest->start) : rest->length};
    rest->start += line.length + (end != NULL);
    rest->length -= line.length + (end != NULL);
    return line;
}

static struct slice line_at(struct slice rest, size_t index)
{
    while (index-- > 0)
        take_line(&rest);
    return take_line(&rest);
}

static size_t common_start(struct slice one, struct slice other)
{
    size_t same = 0;
    while (same < min_size(one.length, other.length) && one.start[same] == other.start[same])
        same++;
    return same;
}

static bool agree(struct slice one, struct slice other)
{
    return common_start(one, other) >= max_size(trimmed(one).length, trimmed(other).length);
}

static size_t start_of_character(struct slice line, size_t at)
{
    for (int i = 0; i < 3 && at > 0 && at < line.length && (line.start[at] & 0xC0) == 0x80; i++)
        at--;
    return at;
}

static void show(struct display *display, const char *label, struct slice line,
                 const char *if_absent)
{
    struct text *text = display->text;
    int columns = columns_of(label);
    text_format(text, "  %s%*s", label, columns < LABEL_COLUMNS ? LABEL_COLUMNS - columns : 1, "");
    if (line.length == 0) {
        text_format(text, "%s\n", line.start == NULL ? if_absent : _("(an empty line)"));
        return;
    }
    size_t at = display->from <= line.length ? start_of_character(line, display->from) : 0;
    size_t to = start_of_character(line, min_size(line.length, at + SHOWN)),
           last = trimmed(line).length;
    text_add(text, at > 0 ? "..." : "");
    for (size_t length; at < to; at += length) {
        length = max_size(utf8_decode(line.start + at, to - at, &(uint32_t){0}), 1);
        bool has_sign = line.start[at] == '\t' || (line.start[at] == ' ' && at >= last);
        if (has_sign)
            text_add(text, line.start[at] == '\t' ? TAB_SIGN : BLANK_SIGN);
        else
            text_add_escaped(text, line.start + at, length);
        display->has_signs |= has_sign;
    }
    text_add(text, to < line.length ? "...\n" : "\n");
}

static void show_context(struct display *display, size_t number, struct slice line)
{
    char *label = formatted(_("line %zu:"), number);
    display->from = 0;
    show(display, label, line, _("(an empty line)"));
    free(label);
}

/* How many lines of each come before the two agree again, if they soon do. */
static bool find_hunk(struct slice wanted, struct slice got, size_t *missing, size_t *extra)
{
    for (size_t sum = 1; sum <= 2 * (size_t)LONGEST_HUNK; sum++)
        for (*missing = sum - min_size(sum, LONGEST_HUNK); *missing <= min_size(sum, LONGEST_HUNK);
             ++*missing) {
            *extra = sum - *missing;
            struct slice next = line_at(wanted, *missing);
            if (next.length > 0 && agree(next, line_at(got, *extra)))
                return true;
        }
    *missing = *extra = 1;
    return false;
}

/* Both start at the first line that differs. */
static void show_hunk(struct display *display, struct slice wanted, struct slice got, size_t number)
{
    size_t missing = 0, extra = 0, same = common_start(line_at(wanted, 0), line_at(got, 0));
    bool agree_again = find_hunk(wanted, got, &missing, &extra);
    const char *if_absent = agree_again ? _("(no line here)") : _("(no more lines)");
    display->from = same > SHOWN - SHOWN_BEFORE ? same - SHOWN_BEFORE : 0;
    for (size_t i = 0; i < max_size(missing, 1); i++)
        show(display, _("expected:"), i < missing ? line_at(wanted, i) : (struct slice){0},
             if_absent);
    for (size_t i = 0; i < max_size(extra, 1); i++)
        show(display, _("printed:"), i < extra ? line_at(got, i) : (struct slice){0}, if_absent);
    if (agree_again)
        show_context(display, number + extra, line_at(got, extra));
}

size_t compare_output(struct text expected, struct text output, struct text *difference)
{
    struct text decoded = decoded_if_text(output.bytes, output.length);
    struct slice wanted = lines_of(expected), got = lines_of(decoded), whole = got;
    size_t number = 1;
    for (; wanted.length + got.length > 0 && agree(line_at(wanted, 0), line_at(got, 0)); number++) {
        take_line(&wanted);
        take_line(&got);
    }
    bool differs = wanted.length + got.length > 0;
    struct display display = {.text = difference};
    for (size_t before = number > CONTEXT ? number - CONTEXT : 1; differs && before < number;
         before++)
        show_context(&display, before, line_at(whole, before - 1));
    if (differs)
        show_hunk(&display, wanted, got, number);
    if (display.has_signs)
        text_format(difference, _("  (%s is a tab, and %s a blank at the end of a line)\n"),
                    TAB_SIGN, BLANK_SIGN);
    free(decoded.bytes);
    return differs ? number : 0;
}
