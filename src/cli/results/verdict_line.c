#include "cli/results/verdict_line.h"

#include "cli/complain.h"

#include <stdlib.h>
#include <string.h>

bool line_is_verdict(const json_t *line)
{
    return json_object_get(line, "verdict") != NULL && json_object_get(line, "kind") == NULL;
}

bool verdict_is(const json_t *verdict, const char *word)
{
    return strcmp(finding_string(verdict, "verdict"), word) == 0;
}

struct score verdict_score(const json_t *verdict)
{
    const json_t *most = json_object_get(verdict, "max_score");
    if (most == NULL)
        return (struct score){verdict_is(verdict, "passed"), 1};
    return (struct score){json_number_value(json_object_get(verdict, "score")),
                          json_number_value(most)};
}

void score_add(struct score *sum, struct score score)
{
    *sum = (struct score){sum->got + score.got, sum->most + score.most};
}

json_t *score_json(double points)
{
    json_int_t whole = (json_int_t)points;
    return (double)whole < points ? json_real(points) : json_integer(whole);
}

size_t verdict_reason_line(const json_t *verdict, const char *output)
{
    char *line = formatted("heapguard: %s\n", finding_string(verdict, "reason"));
    size_t length = starts_with(output, line) ? strlen(line) : 0;
    free(line);
    return length;
}

json_t *verdict_for_student(json_t *verdict)
{
    json_t *copy = json_copy(verdict);
    if (!json_is_true(json_object_get(verdict, "hidden")))
        return copy;
    bool passed = verdict_is(verdict, "passed");
    const char *reason = passed ? "" : _("this test is hidden, so no more is shown");
    json_object_set_new(copy, "reason", json_string(reason));
    json_object_set_new(copy, "output",
                        passed ? json_string("") : json_sprintf("heapguard: %s\n", reason));
    return copy;
}
