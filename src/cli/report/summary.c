#include "cli/report/summary.h"

#include "cli/complain.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct sighting {
    const char *key;
    size_t input;
    const struct finding_record *record;
};

static int compare_sizes(size_t a, size_t b)
{
    return (a > b) - (a < b);
}

static int by_key(const void *left, const void *right)
{
    const struct sighting *a = left, *b = right;
    return strcmp(a->key, b->key)
               ?: compare_sizes(a->input, b->input)
               ?: compare_sizes((uintptr_t)a->record, (uintptr_t)b->record);
}

static int by_spread(const void *left, const void *right)
{
    const struct mistake *a = left, *b = right;
    return compare_sizes(b->inputs, a->inputs)
               ?: compare_sizes(b->findings, a->findings)
               ?: strcmp(a->example->kind, b->example->kind)
               ?: strcmp(a->example->hint_id ?: "", b->example->hint_id ?: "");
}

static struct mistakes summarise(struct inputs inputs, bool by_hint)
{
    size_t count = 0;
    for (size_t i = 0; i < inputs.count; i++)
        count += inputs.list[i].count;
    struct sighting *seen = resized(NULL, count, sizeof *seen);
    count = 0;
    for (size_t i = 0; i < inputs.count; i++)
        for (size_t j = 0; j < inputs.list[i].count; j++) {
            const struct finding_record *record = &inputs.list[i].records[j];
            seen[count] = (struct sighting){by_hint ? record->hint_id : record->kind, i, record};
            count += seen[count].key != NULL;
        }
    qsort(seen, count, sizeof *seen, by_key);

    struct mistakes mistakes = {resized(NULL, count, sizeof(struct mistake)), 0};
    for (size_t i = 0; i < count; i++) {
        bool is_new = i == 0 || strcmp(seen[i].key, seen[i - 1].key) != 0;
        if (is_new)
            mistakes.list[mistakes.count++] = (struct mistake){.example = seen[i].record};
        mistakes.list[mistakes.count - 1].findings++;
        mistakes.list[mistakes.count - 1].inputs += is_new || seen[i].input != seen[i - 1].input;
    }
    qsort(mistakes.list, mistakes.count, sizeof *mistakes.list, by_spread);
    free(seen);
    return mistakes;
}

struct mistakes summary_by_kind(struct inputs inputs)
{
    return summarise(inputs, false);
}

struct mistakes summary_by_hint(struct inputs inputs)
{
    return summarise(inputs, true);
}

size_t summary_errors(const struct input *input)
{
    size_t errors = 0;
    for (size_t i = 0; i < input->count; i++)
        errors += !input->records[i].warning;
    return errors;
}

bool summary_has_news(const struct input *input)
{
    bool any = input->count > 0;
    for (size_t i = 0; i < input->test_count; i++)
        any |= test_has_news(&input->tests[i]);
    return any;
}

void summary_print_remarks(FILE *to, const struct input *input)
{
    if (input->failed_tests > 0)
        fprintf(to,
                ngettext(" (%zu of %zu test not passed)", " (%zu of %zu tests not passed)",
                         input->test_count),
                input->failed_tests, input->test_count);
    if (input->damaged)
        fputs(_(" (not all of it could be read)"), to);
}
