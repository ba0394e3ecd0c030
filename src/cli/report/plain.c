/* The formats for a terminal and for an editor. */
#include "cli/report/formats.h"

#include "cli/report/summary.h"

#include <stdio.h>
#include <stdlib.h>

static void print_summary(struct inputs inputs)
{
    printf("== Summary of %zu files\n\nfiles  findings  kind\n", inputs.count);
    struct mistakes mistakes = summary_by_kind(inputs);
    for (const struct mistake *each = mistakes.list; each < mistakes.list + mistakes.count; each++)
        printf("%5zu  %8zu  %s\n", each->inputs, each->findings, each->example->kind);
    free(mistakes.list);

    puts("\nerrors  warnings  file");
    for (const struct input *input = inputs.list; input < inputs.list + inputs.count; input++) {
        size_t errors = summary_errors(input);
        printf("%6zu  %8zu  %s", errors, input->count - errors, input->name);
        summary_print_remarks(input);
        putchar('\n');
    }
}

void format_text(struct inputs inputs)
{
    bool several = inputs.count > 1;
    for (const struct input *input = inputs.list; input < inputs.list + inputs.count; input++) {
        if (several && input->count > 0)
            printf("== %s\n\n", input->name);
        for (size_t i = 0; i < input->count; i++) {
            char *report = record_text(&input->records[i]);
            printf("%s%s", report, several || i + 1 < input->count ? "\n" : "");
            free(report);
        }
    }
    if (several) {
        print_summary(inputs);
    } else if (inputs.list[0].count == 0 && !inputs.list[0].damaged) {
        printf("%s holds no findings", inputs.list[0].name);
        summary_print_remarks(inputs.list);
        putchar('\n');
    }
}

static void print_editor_line(const struct input *input, const struct record *record)
{
    struct site site = record_site(record);
    if (site.line != 0)
        printf("%s:%ld", record_relative_path(site.file), site.line);
    else
        fputs(input->name, stdout);
    printf(": %s: %s [%s]\n", record->warning ? "warning" : "error", record->message, record->kind);
}

void format_editor(struct inputs inputs)
{
    for (const struct input *input = inputs.list; input < inputs.list + inputs.count; input++)
        for (size_t i = 0; i < input->count; i++)
            print_editor_line(input, &input->records[i]);
}
