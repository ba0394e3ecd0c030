/* The formats for a terminal and for an editor. */
#include "cli/report/formats.h"

#include "base/columns.h"
#include "cli/complain.h"
#include "cli/report/summary.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void print_summary(FILE *to, struct inputs inputs)
{
    fprintf(to, ngettext("== Summary of %zu file\n", "== Summary of %zu files\n", inputs.count),
            inputs.count);
    fprintf(to, "\n%s  %s  %s\n", _("files"), _("findings"), _("kind"));
    struct mistakes mistakes = summary_by_kind(inputs);
    for (const struct mistake *each = mistakes.list; each < mistakes.list + mistakes.count; each++)
        fprintf(to, "%*zu  %*zu  %s\n", columns_of(_("files")), each->inputs,
                columns_of(_("findings")), each->findings, each->example->kind);
    free(mistakes.list);

    fprintf(to, "\n%s  %s  %s\n", _("errors"), _("warnings"), _("file"));
    for (const struct input *input = inputs.list; input < inputs.list + inputs.count; input++) {
        size_t errors = summary_errors(input);
        fprintf(to, "%*zu  %*zu  %s", columns_of(_("errors")), errors, columns_of(_("warnings")),
                input->count - errors, input->name);
        summary_print_remarks(to, input);
        fputc('\n', to);
    }
}

/* An empty line comes between paragraphs. */
static void print_paragraph(FILE *to, const char *text, bool *is_first)
{
    fprintf(to, "%s%s", *is_first ? "" : "\n", text);
    *is_first = false;
}

static void print_records(FILE *to, const struct input *input, size_t first, size_t end,
                          bool *is_first)
{
    for (size_t i = first; i < end; i++) {
        char *report = record_text(&input->records[i]);
        print_paragraph(to, report, is_first);
        free(report);
    }
}

static void print_input(FILE *to, const struct input *input, bool *is_first)
{
    size_t next = 0;
    for (size_t i = 0; i < input->test_count; next = input->tests[i++].end_record) {
        const struct test_result *test = &input->tests[i];
        print_records(to, input, next, test->first_record, is_first);
        if (!test_has_news(test))
            continue;
        print_paragraph(to, test->passed ? _("PASS") : _("FAIL"), is_first);
        fprintf(to, "  %s%s%s\n", test->name, test->reason[0] != '\0' ? ": " : "", test->reason);
        print_records(to, input, test->first_record, test->end_record, is_first);
        *is_first = test->first_record == test->end_record || test->details[0] == '\0';
        bool repeats =
            i > 0 && test->details[0] != '\0' && strcmp(test->details, test[-1].details) == 0;
        print_paragraph(to, repeats ? _("  The details are the same as above.\n") : test->details,
                        is_first);
    }
    print_records(to, input, next, input->count, is_first);
}

void format_text(FILE *to, struct inputs inputs)
{
    bool several = inputs.count > 1, is_first = true;
    for (const struct input *input = inputs.list; input < inputs.list + inputs.count; input++) {
        if (several && summary_has_news(input)) {
            print_paragraph(to, "== ", &is_first);
            fprintf(to, "%s\n", input->name);
        }
        print_input(to, input, &is_first);
    }
    if (several || inputs.list[0].count == 0)
        print_paragraph(to, "", &is_first);
    if (several) {
        print_summary(to, inputs);
    } else if (inputs.list[0].count == 0 && !inputs.list[0].damaged) {
        fprintf(to, _("%s holds no findings"), inputs.list[0].name);
        summary_print_remarks(to, inputs.list);
        fputc('\n', to);
    }
}

static void print_editor_line(FILE *to, const struct input *input,
                              const struct finding_record *record)
{
    struct source_frame site = record_site(record);
    if (site.line != 0)
        fprintf(to, "%s:%ld", relative_path(site.file), site.line);
    else
        fputs(input->name, to);
    fprintf(to, ": %s: %s [%s]\n", record->warning ? "warning" : "error", record->message,
            record->kind);
    if (record->lost.count > 0 && record->alloc.count > 0 && record->alloc.list[0].line != 0)
        fprintf(to, "%s:%ld: note: %s\n", relative_path(record->alloc.list[0].file),
                record->alloc.list[0].line, _("it was allocated here"));
}

void format_editor(FILE *to, struct inputs inputs)
{
    for (const struct input *input = inputs.list; input < inputs.list + inputs.count; input++)
        for (size_t i = 0; i < input->count; i++)
            print_editor_line(to, input, &input->records[i]);
}
