/* The page's table of submissions by tests. */
#include "cli/report/markup.h"

#include "cli/complain.h"
#include "cli/report/summary.h"

#include <string.h>

/* NULL if it has none by that name. Files that were graded apart may have different tests. */
static const struct test_result *test_named(const struct input *input, const char *name)
{
    for (size_t i = 0; i < input->test_count; i++)
        if (strcmp(input->tests[i].name, name) == 0)
            return &input->tests[i];
    return NULL;
}

/* An array of the names of all tests, each once. */
static json_t *columns_of(struct inputs inputs)
{
    json_t *seen = json_object(), *columns = json_array();
    for (size_t i = 0; i < inputs.count; i++)
        for (size_t j = 0; j < inputs.list[i].test_count; j++) {
            const char *name = inputs.list[i].tests[j].name;
            if (json_object_get(seen, name) == NULL)
                json_array_append_new(columns, json_string(name));
            json_object_set_new(seen, name, json_true());
        }
    json_decref(seen);
    return columns;
}

static void print_cell(FILE *to, const struct input *input, size_t number, const char *name)
{
    const struct test_result *test = test_named(input, name);
    if (test == NULL) {
        fputs("<td>", to);
    } else if (!test_has_news(test)) {
        fprintf(to, "<td>" SCORE_FORMAT, test->score.got);
    } else {
        fprintf(to, "<td class=%s><a href=#s%zut%td",
                test->passed          ? "noted"
                : test->score.got > 0 ? "partly"
                                      : "failed",
                number, test - input->tests);
        markup(to, " title=\"", "\">", "%s", test->reason);
        fprintf(to, SCORE_FORMAT "</a>", test->score.got);
    }
}

static void print_row(FILE *to, const struct input *input, size_t number, const json_t *columns)
{
    bool links = summary_has_news(input);
    fputs("<tr><th>", to);
    if (links)
        fprintf(to, "<a href=#s%zu>", number);
    markup(to, "", links ? "</a>" : "", "%s", input->name);
    fprintf(to, "<td><b>" SCORE_FORMAT "</b>/" SCORE_FORMAT, input->score.got, input->score.most);
    for (size_t i = 0; i < json_array_size(columns); i++)
        print_cell(to, input, number, json_string_value(json_array_get(columns, i)));
    fputc('\n', to);
}

static size_t count_passes(struct inputs inputs, const char *name)
{
    size_t passes = 0;
    for (size_t i = 0; i < inputs.count; i++) {
        const struct test_result *test = test_named(&inputs.list[i], name);
        passes += test != NULL && test->passed;
    }
    return passes;
}

void markup_marks(FILE *to, struct inputs inputs)
{
    json_t *columns = columns_of(inputs);
    markup(to, "<h2>", "</h2>\n", _("Marks"));
    markup(to, "<div class=wide><table class=marks><thead><tr><th>", "", _("Submission"));
    markup(to, "<th>", "", _("Score"));
    for (size_t i = 0; i < json_array_size(columns); i++)
        markup(to, "<th>", "", "%s", json_string_value(json_array_get(columns, i)));
    fputs("\n<tbody>", to);
    for (size_t i = 0; i < inputs.count; i++)
        print_row(to, &inputs.list[i], i, columns);
    markup(to, "<tfoot><tr><th>", "<th>", _("Passed by"));
    for (size_t i = 0; i < json_array_size(columns); i++)
        fprintf(to, "<th>%zu", count_passes(inputs, json_string_value(json_array_get(columns, i))));
    fputs("</table></div>\n", to);
    json_decref(columns);
}
