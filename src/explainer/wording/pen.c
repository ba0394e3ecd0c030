#include "explainer/wording/pen.h"

#include "explainer/support/demangle.h"
#include "explainer/wording/words.h"

#include <inttypes.h>
#include <string.h>

enum { PAGE_WIDTH = 80, SOURCE_WIDTH = 110, TAB_WIDTH = 4, INDENT_KEPT = 8 };

void pen_ink(FILE *out, enum ink ink)
{
    static const char *const codes[] = {
        [INK_PLAIN] = "0",    [INK_STRONG] = "1",     [INK_FAINT] = "2",
        [INK_ERROR] = "1;31", [INK_WARNING] = "1;33", [INK_HINT] = "1;36",
    };
    fprintf(out, "\033[%sm", codes[ink]);
}

void pen_add(FILE *out, enum ink ink, const char *string)
{
    pen_ink(out, ink);
    fputs(string, out);
    pen_ink(out, INK_PLAIN);
}

/* Text from the program has had its escapes taken out, so each that is left is ours. */
const char *pen_without_color(const char *text)
{
    struct draft plain;
    FILE *out = draft_open(&plain);
    for (; *text != '\0'; text++) {
        if (*text == '\033')
            text = strchr(text, 'm');
        else
            fputc(*text, out);
    }
    return draft_close(&plain);
}

/* How many columns the first `length` bytes take. */
static size_t width_of(const char *text, size_t length)
{
    size_t width = 0;
    for (const char *each = pen_without_color(string_format("%.*s", (int)length, text)); *each;
         each++)
        width += ((unsigned char)*each & 0xC0) != 0x80;
    return width;
}

const char *pen_fit_headline(const char *page, size_t columns)
{
    struct draft fitted;
    FILE *out = draft_open(&fitted);
    for (size_t column = 0; columns > 0 && *page != '\n' && *page != '\0';) {
        size_t length = 1 + strcspn(page + 1, " \n");
        if (*page == ' ' && column + width_of(page, length) > columns) {
            fputs("\n ", out);
            column = 1;
        }
        fwrite(page, 1, length, out);
        column += width_of(page, length);
        page += length;
    }
    fputs(page, out);
    return draft_close(&fitted);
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

void pen_wrap(FILE *out, size_t column, size_t indent, const char *string)
{
    for (size_t length; *string != '\0'; string += length, column += length) {
        length = unbroken_length(string);
        if (*string == ' ' && column + length > PAGE_WIDTH) {
            fprintf(out, "\n%*s", (int)indent, "");
            column = indent;
            string++;
            length--;
        }
        fwrite(string, 1, length, out);
    }
    fputs("\n", out);
}

void pen_lead(FILE *out, const struct trail *trail)
{
    const struct place *lead = lead_of(trail);
    pen_add(out, INK_STRONG, words_position(lead));
    if (lead->title != NULL)
        fprintf(out, " in %s", name_shown(lead->title));
    fputs("\n", out);
}

static size_t indent_of(const char *line)
{
    size_t columns = 0;
    for (; *line == ' ' || *line == '\t'; line++)
        columns += *line == ' ' ? 1 : TAB_WIDTH - columns % TAB_WIDTH;
    return columns;
}

static void add_source(FILE *out, const char *line, size_t outdent)
{
    size_t indent = min_size(indent_of(line) - outdent, SOURCE_WIDTH / 2);
    fprintf(out, "%*s", (int)indent, "");
    line += strspn(line, " \t");
    for (size_t column = indent, length; *line != '\0'; line += length, column++) {
        uint32_t code = 0;
        length = max_size(utf8_decode(line, strlen(line), &code), 1);
        if (column >= SOURCE_WIDTH) {
            fputs("...", out);
            return;
        }
        fputs(*line == '\t' ? " " : string_escape(line, length), out);
    }
}

void pen_excerpt(FILE *out, const struct trail *trail, bool with_neighbours)
{
    const uint32_t middle = EXCERPT_LINES / 2;
    uint32_t first = with_neighbours ? 0 : middle;
    uint32_t last = with_neighbours ? EXCERPT_LINES - 1 : middle;
    size_t least = SIZE_MAX;
    int width = (int)strlen(" 99");
    for (uint32_t rest = (lead_of(trail)->line + 1) / 100; rest > 0; rest /= 10)
        width++;
    for (uint32_t i = first; i <= last; i++)
        if (trail->excerpt[i] != NULL)
            least = min_size(least, indent_of(trail->excerpt[i]));
    for (uint32_t i = first; i <= last && trail->excerpt[middle] != NULL; i++) {
        bool marked = with_neighbours && i == middle;
        if (trail->excerpt[i] == NULL)
            continue;
        if (marked)
            pen_add(out, INK_ERROR, "  >");
        pen_ink(out, marked ? INK_STRONG : INK_FAINT);
        fprintf(out, "%s%*" PRIu32 " | ", marked ? "" : "   ", width,
                lead_of(trail)->line + i - middle);
        if (!marked)
            pen_ink(out, INK_PLAIN);
        add_source(out, trail->excerpt[i], least - min_size(least, INDENT_KEPT));
        pen_add(out, INK_PLAIN, "");
        fputs("\n", out);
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

static void add_caller(FILE *out, const struct trail *trail, size_t index)
{
    const struct place *place = &trail->places[index];
    size_t times = 0;
    bool countless = false;
    for (size_t i = index; i < trail->count; i++) {
        times += place_same_line(&trail->places[i], place);
        countless |= trail->places[i].after_gap;
    }
    if (place->title != NULL)
        fprintf(out, "  called from %s (%s)", name_shown(place->title), words_position(place));
    else
        fprintf(out, "  called from %s", words_position(place));
    if (place[-1].owner != place->owner && place->callee != NULL)
        fprintf(out, ", through %s", name_shown(demangled(place->callee)));
    if (times > 1 && countless)
        fputs(", many times over", out);
    else if (times > 1)
        fprintf(out, ", %s%zu times over", trail->may_lack_frames ? "at least " : "", times);
    fputs("\n", out);
}

void pen_callers(FILE *out, const struct trail *trail, size_t limit)
{
    size_t distinct[trail->count];
    size_t count = 0;
    for (size_t i = trail->lead + 1; i < trail->count; i++)
        if (is_worth_showing(trail, i) && !came_before(trail, i))
            distinct[count++] = i;
    /* The line that counts the rest takes the place of the last. */
    size_t shown = count > limit ? limit - 1 : count;
    for (size_t i = 0; i < shown; i++)
        add_caller(out, trail, distinct[i]);
    if (shown < count)
        fprintf(out, "  and %s%zu more callers\n", trail->may_lack_frames ? "at least " : "",
                count - shown);
}
