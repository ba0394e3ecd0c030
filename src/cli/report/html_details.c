/* What the page shows of one submission. A mistake that several tests meet is shown once. */
#include "cli/report/markup.h"

#include "cli/complain.h"

#include <stdlib.h>
#include <string.h>

static void print_lines(FILE *to, const char *line)
{
    fputs("<pre>", to);
    for (int length; line[strspn(line, "\n")] != '\0'; line += length + (line[length] == '\n')) {
        length = (int)strcspn(line, "\n");
        bool marked = line[strspn(line, " ")] == '>';
        markup(to, marked ? "<mark>" : "", marked ? "</mark>\n" : "\n", "%.*s", length, line);
    }
    fputs("</pre>", to);
}

static void print_finding(FILE *to, const struct finding_record *record)
{
    markup(to, record->warning ? "<article class=warning><h3><b>" : "<article><h3><b>", "</b> ",
           record->warning ? _("warning: %s:") : _("%s:"), record->kind);
    markup(to, "", "</h3>\n", "%s", record->message);
    markup_picture(to, record);
    /* The headline ends at the first empty line. */
    char *report = record_text(record);
    const char *gap = strstr(report, "\n\n");
    print_lines(to, gap != NULL ? gap + 2 : "");
    free(report);
    fputs("</article>\n", to);
}

static bool is_same_mistake(const struct finding_record *one, const struct finding_record *other)
{
    struct source_frame here = record_site(one), there = record_site(other);
    return strcmp(one->kind, other->kind) == 0 && here.line == there.line &&
           (here.line != 0 ? strcmp(here.file, there.file)
                           : strcmp(one->message, other->message)) == 0;
}

/* These give the index of the first test that shows it, which may be `index` itself. */
static size_t first_with_mistake(const struct input *input, size_t index,
                                 const struct finding_record *record)
{
    for (size_t i = 0; i < index; i++)
        for (size_t j = input->tests[i].first_record; j < input->tests[i].end_record; j++)
            if (is_same_mistake(&input->records[j], record))
                return i;
    return index;
}

static size_t first_with_details(const struct input *input, size_t index)
{
    size_t i = 0;
    while (strcmp(input->tests[i].details, input->tests[index].details) != 0)
        i++;
    return i;
}

static void print_test(FILE *to, const struct input *input, size_t number, size_t index)
{
    const struct test_result *test = &input->tests[index];
    fprintf(to, "<section id=s%zut%zu>", number, index);
    markup(to, "<p><b>", "</b> ", _("%s:"), test->name);
    markup(to, "", "</p>\n", "%s", test->passed ? _("passed") : test->reason);
    size_t last_linked = index;
    for (size_t i = test->first_record; i <= test->end_record; i++) {
        bool is_finding = i < test->end_record;
        if (!is_finding && test->details[0] == '\0')
            break;
        size_t first = is_finding ? first_with_mistake(input, index, &input->records[i])
                                  : first_with_details(input, index);
        if (first == index && is_finding) {
            print_finding(to, &input->records[i]);
        } else if (first == index) {
            print_lines(to, test->details);
        } else if (first != last_linked) {
            fprintf(to, "<p class=again><a href=#s%zut%zu>", number, first);
            markup(to, "", "</a></p>\n", _("The same as in the test %s."),
                   input->tests[first].name);
            last_linked = first;
        }
    }
    fputs("</section>\n", to);
}

void markup_details(FILE *to, const struct input *input, size_t number)
{
    size_t next = 0;
    for (size_t i = 0; i < input->test_count; next = input->tests[i++].end_record) {
        while (next < input->tests[i].first_record)
            print_finding(to, &input->records[next++]);
        if (test_has_news(&input->tests[i]))
            print_test(to, input, number, i);
    }
    while (next < input->count)
        print_finding(to, &input->records[next++]);
}
