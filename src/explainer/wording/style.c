#include "explainer/wording/style.h"

#include "base/columns.h"
#include "explainer/support/demangle.h"
#include "explainer/wording/words.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

enum { PAGE_WIDTH = 80, SOURCE_WIDTH = 110, TAB_WIDTH = 4, INDENT_KEPT = 8 };

void style_set(FILE *out, enum ink ink)
{
    static const char *const codes[] = {
        [INK_PLAIN] = "0",    [INK_STRONG] = "1",     [INK_FAINT] = "2",
        [INK_ERROR] = "1;31", [INK_WARNING] = "1;33", [INK_HINT] = "1;36",
    };
    fprintf(out, "\033[%sm", codes[ink]);
}

void style_add(FILE *out, enum ink ink, const char *string)
{
    style_set(out, ink);
    fputs(string, out);
    style_set(out, INK_PLAIN);
}

/* Text from the program has had its escapes taken out, so each that is left is ours. */
const char *style_without_color(const char *text)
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
    return (size_t)columns_of(style_without_color(string_format("%.*s", (int)length, text)));
}

size_t style_width(const char *text)
{
    return width_of(text, strlen(text));
}

const char *style_fit_headline(const char *page, size_t columns)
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

void style_wrap(FILE *out, size_t column, size_t indent, const char *string)
{
    while (*string != '\0') {
        size_t length = unbroken_length(string);
        if (*string == ' ' && column + width_of(string, length) > PAGE_WIDTH) {
            fprintf(out, "\n%*s", (int)indent, "");
            column = indent;
            string++;
            length--;
        }
        fwrite(string, 1, length, out);
        column += width_of(string, length);
        string += length;
    }
    fputs("\n", out);
}

void style_note(FILE *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("  ", out);
    vfprintf(out, format, arguments);
    fputs("\n", out);
    va_end(arguments);
}

const char *style_site(const struct stack *stack)
{
    const struct location *lead = lead_of(stack);
    struct draft position;
    style_add(draft_open(&position), INK_STRONG, words_position(lead));
    const char *strong = draft_close(&position);
    /* TRANSLATORS: A file with its line, and a function. */
    return lead->title != NULL ? string_format(_("%s in %s"), strong, name_shown(lead->title))
                               : strong;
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

void style_excerpt(FILE *out, const struct stack *stack, bool with_neighbours)
{
    const uint32_t middle = EXCERPT_LINES / 2;
    uint32_t first = with_neighbours ? 0 : middle;
    uint32_t last = with_neighbours ? EXCERPT_LINES - 1 : middle;
    size_t least = SIZE_MAX;
    int width = (int)strlen(" 99");
    for (uint32_t rest = (lead_of(stack)->line + 1) / 100; rest > 0; rest /= 10)
        width++;
    for (uint32_t i = first; i <= last; i++)
        if (stack->excerpt[i] != NULL)
            least = min_size(least, indent_of(stack->excerpt[i]));
    for (uint32_t i = first; i <= last && stack->excerpt[middle] != NULL; i++) {
        bool marked = with_neighbours && i == middle;
        if (stack->excerpt[i] == NULL)
            continue;
        if (marked)
            style_add(out, INK_ERROR, "  >");
        style_set(out, marked ? INK_STRONG : INK_FAINT);
        fprintf(out, "%s%*" PRIu32 " | ", marked ? "" : "   ", width,
                lead_of(stack)->line + i - middle);
        if (!marked)
            style_set(out, INK_PLAIN);
        add_source(out, stack->excerpt[i], least - min_size(least, INDENT_KEPT));
        style_add(out, INK_PLAIN, "");
        fputs("\n", out);
    }
}

/* The system's frames matter only in a stack that has none of the user's. */
static bool is_worth_showing(const struct stack *stack, size_t index)
{
    return stack->locations[index].owner == lead_of(stack)->owner;
}

static bool came_before(const struct stack *stack, size_t index)
{
    for (size_t i = stack->lead + 1; i < index; i++)
        if (location_same_line(&stack->locations[i], &stack->locations[index]))
            return true;
    return false;
}

static void add_caller(FILE *out, const struct stack *stack, size_t index)
{
    const struct location *location = &stack->locations[index];
    size_t times = 0;
    bool countless = false;
    for (size_t i = index; i < stack->count; i++) {
        times += location_same_line(&stack->locations[i], location);
        countless |= stack->locations[i].after_gap;
    }
    const char *caller = words_position(location);
    if (location->title != NULL)
        caller = string_format("%s (%s)", name_shown(location->title), caller);
    if (times > 1 && countless)
        style_note(out, _("called from %s, many times over"), caller);
    else if (times > 1)
        style_note(out,
                   stack->may_lack_frames
                       ? ngettext("called from %s, at least %zu time over",
                                  "called from %s, at least %zu times over", times)
                       : ngettext("called from %s, %zu time over", "called from %s, %zu times over",
                                  times),
                   caller, times);
    else if (location[-1].owner != location->owner && location->callee != NULL)
        style_note(out, _("called from %s, through %s"), caller,
                   name_shown(demangled(location->callee)));
    else
        style_note(out, _("called from %s"), caller);
}

void style_callers(FILE *out, const struct stack *stack, size_t limit)
{
    size_t distinct[stack->count];
    size_t count = 0;
    for (size_t i = stack->lead + 1; i < stack->count; i++)
        if (is_worth_showing(stack, i) && !came_before(stack, i))
            distinct[count++] = i;
    /* The line that counts the rest takes the place of the last. */
    size_t shown = count > limit ? limit - 1 : count;
    for (size_t i = 0; i < shown; i++)
        add_caller(out, stack, distinct[i]);
    size_t rest = count - shown;
    if (rest > 0)
        style_note(
            out,
            stack->may_lack_frames
                ? ngettext("and at least %zu more caller", "and at least %zu more callers", rest)
                : ngettext("and %zu more caller", "and %zu more callers", rest),
            rest);
}
