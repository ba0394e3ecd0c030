/* Marks for a spreadsheet: a row for each submission. They all have the same tests. */
#include "cli/report/formats.h"

#include "base/decode.h"

#include <ctype.h>
#include <string.h>

static bool is_ascii(const char *text)
{
    while (*text != '\0' && isascii(*text))
        text++;
    return *text == '\0';
}

/* Without a byte-order mark, a spreadsheet takes UTF-8 for its own code page. */
static bool needs_mark(struct inputs submissions)
{
    bool plain = true;
    for (const struct input *row = submissions.list; row < submissions.list + submissions.count;
         row++) {
        plain &= is_ascii(row->name);
        for (size_t i = 0; i < row->test_count; i++)
            plain &= is_ascii(row->tests[i].name);
    }
    return !plain;
}

/* Quotes do not keep a spreadsheet from computing what starts as a formula. An apostrophe does. */
static void write_name(FILE *file, const char *name)
{
    bool is_formula = strspn(name + strspn(name, " "), "=+-@") > 0;
    const char *quote = strpbrk(name, "\",;") != NULL ? "\"" : "";
    fprintf(file, "%s%s", quote, is_formula ? "'" : "");
    for (; *name != '\0'; name++)
        fprintf(file, *name == '"' ? "\"%c" : "%c", *name);
    fputs(quote, file);
}

void format_csv(FILE *file, struct inputs submissions)
{
    fputs(needs_mark(submissions) ? BYTE_ORDER_MARK : "", file);
    fputs("submission,score,max_score", file);
    for (size_t i = 0; submissions.count > 0 && i < submissions.list[0].test_count; i++) {
        fputc(',', file);
        write_name(file, submissions.list[0].tests[i].name);
    }
    fputc('\n', file);
    for (const struct input *row = submissions.list; row < submissions.list + submissions.count;
         row++) {
        write_name(file, row->name);
        fprintf(file, "," SCORE_FORMAT "," SCORE_FORMAT, row->score.got, row->score.most);
        for (size_t i = 0; i < row->test_count; i++)
            fprintf(file, "," SCORE_FORMAT, row->tests[i].score.got);
        fputc('\n', file);
    }
}
