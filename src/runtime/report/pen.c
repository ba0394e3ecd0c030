#include "runtime/report/pen.h"

#include "runtime/report/words.h"

#include <inttypes.h>
#include <string.h>

enum { PAGE_WIDTH = 80, SOURCE_WIDTH = 110, TAB_WIDTH = 4, INDENT_KEPT = 8 };

void pen_ink(struct pen pen, enum ink ink)
{
    static const char *const codes[] = {
        [INK_PLAIN] = "0",    [INK_STRONG] = "1",     [INK_FAINT] = "2",
        [INK_ERROR] = "1;31", [INK_WARNING] = "1;33", [INK_HINT] = "1;36",
    };
    if (pen.color)
        text_format(pen.text, "\033[%sm", codes[ink]);
}

void pen_add(struct pen pen, enum ink ink, const char *string)
{
    pen_ink(pen, ink);
    text_add(pen.text, string);
    pen_ink(pen, INK_PLAIN);
}

/* Up to the next space that is not beside an operator, so that `strlen(name) + 1` stays whole. */
static size_t unbroken_length(const char *string)
{
    size_t length = 1 + strcspn(string + 1, " ");
    while (string[length] == ' ' && string[length + 1] != '\0' &&
           strchr("+<=", string[length + 1])) {
        length += 1 + strcspn(string + length + 1, " ");
        if (string[length] == ' ')
            length += 1 + strcspn(string + length + 1, " ");
    }
    return length;
}

void pen_wrap(struct pen pen, size_t column, size_t indent, const char *string)
{
    for (size_t length; *string != '\0'; string += length, column += length) {
        length = unbroken_length(string);
        if (*string == ' ' && column + length > PAGE_WIDTH) {
            text_format(pen.text, "\n%*s", (int)indent, "");
            column = indent;
            string++;
            length--;
        }
        text_add_bytes(pen.text, string, length);
    }
    text_add(pen.text, "\n");
}

void pen_lead(struct pen pen, const struct trail *trail)
{
    const struct place *lead = lead_of(trail);
    pen_ink(pen, INK_STRONG);
    words_add_position(pen.text, lead);
    pen_ink(pen, INK_PLAIN);
    if (lead->function != 0)
        text_format(pen.text, " in %s", words_name(lead->function));
    text_add(pen.text, "\n");
}

static size_t indent_of(const char *line)
{
    size_t columns = 0;
    for (; *line == ' ' || *line == '\t'; line++)
        columns += *line == ' ' ? 1 : TAB_WIDTH - columns % TAB_WIDTH;
    return columns;
}

static void add_source(struct text *text, const char *line, size_t outdent)
{
    size_t indent = min_size(indent_of(line) - outdent, SOURCE_WIDTH / 2);
    text_format(text, "%*s", (int)indent, "");
    line += strspn(line, " \t");
    for (size_t column = indent, length; *line != '\0'; line += length, column++) {
        uint32_t code = 0;
        length = max_size(utf8_decode(line, strlen(line), &code), 1);
        if (column >= SOURCE_WIDTH) {
            text_add(text, "...");
            return;
        }
        text_add_escaped(text, *line == '\t' ? " " : line, length);
    }
}

void pen_excerpt(struct pen pen, const struct trail *trail, bool with_neighbours)
{
    const uint32_t middle = EXCERPT_LINES / 2;
    uint32_t first = with_neighbours ? 0 : middle;
    uint32_t last = with_neighbours ? EXCERPT_LINES - 1 : middle;
    size_t least = SIZE_MAX;
    int width = (int)strlen(" 99");
    for (uint32_t rest = (lead_of(trail)->line + 1) / 100; rest > 0; rest /= 10)
        width++;
    for (uint32_t i = first; i <= last; i++)
        if (trail->excerpt[i] != 0)
            least = min_size(least, indent_of(string_of(trail->excerpt[i])));
    for (uint32_t i = first; i <= last && trail->excerpt[middle] != 0; i++) {
        bool marked = with_neighbours && i == middle;
        if (trail->excerpt[i] == 0)
            continue;
        if (marked)
            pen_add(pen, INK_ERROR, "  >");
        pen_ink(pen, marked ? INK_STRONG : INK_FAINT);
        text_format(pen.text, "%s%*" PRIu32 " | ", marked ? "" : "   ", width,
                    lead_of(trail)->line + i - middle);
        if (!marked)
            pen_ink(pen, INK_PLAIN);
        add_source(pen.text, string_of(trail->excerpt[i]), least - min_size(least, INDENT_KEPT));
        pen_add(pen, INK_PLAIN, "");
        text_add(pen.text, "\n");
    }
}

/* The system's frames matter only in a stack that has none of the user's. */
static bool is_worth_showing(const struct trail *trail, size_t index)
{
    return trail->places[index].owner == lead_of(trail)->owner;
}

static bool came_before(const struct trail *trail, size_t index)
{
    for (size_t i = trail->lead + 1; i < index; i++)
        if (place_same_line(&trail->places[i], &trail->places[index]))
            return true;
    return false;
}

static void add_caller(struct text *text, const struct trail *trail, size_t index)
{
    const struct place *place = &trail->places[index];
    size_t times = 0;
    bool countless = false;
    for (size_t i = index; i < trail->count; i++) {
        times += place_same_line(&trail->places[i], place);
        countless |= trail->places[i].after_gap;
    }
    text_add(text, "  called from ");
    if (place->function != 0)
        text_format(text, "%s (", words_name(place->function));
    words_add_position(text, place);
    text_add(text, place->function != 0 ? ")" : "");
    if (place[-1].owner != place->owner && place->callee != 0)
        text_format(text, ", through %s", words_name(place->callee));
    if (times > 1 && countless)
        text_add(text, ", many times over");
    else if (times > 1)
        text_format(text, ", %zu times over", times);
    text_add(text, "\n");
}

void pen_callers(struct pen pen, const struct trail *trail, size_t limit)
{
    size_t distinct[TRAIL_PLACES];
    size_t count = 0;
    for (size_t i = trail->lead + 1; i < trail->count; i++)
        if (is_worth_showing(trail, i) && !came_before(trail, i))
            distinct[count++] = i;
    /* The line that counts the rest takes the place of the last. */
    size_t shown = count > limit ? limit - 1 : count;
    for (size_t i = 0; i < shown; i++)
        add_caller(pen.text, trail, distinct[i]);
    if (shown < count)
        text_format(pen.text, "  and %zu more callers\n", count - shown);
}
