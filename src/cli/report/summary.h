/* What several files have in common: a class's commonest mistakes. */
#pragma once

#include "cli/report/input.h"

struct mistake {
    const struct finding_record *example;
    size_t findings, inputs;
};

/* The one in the most files comes first. `list` is from malloc. */
struct mistakes {
    struct mistake *list;
    size_t count;
};

struct mistakes summary_by_kind(struct inputs inputs);

/* Of the findings that have a hint, by its id. */
struct mistakes summary_by_hint(struct inputs inputs);

size_t summary_errors(const struct input *input);

/* Whether it has a finding, or a test that did more than pass. */
bool summary_has_news(const struct input *input);

/* Prints what its count of findings does not show, if anything, with a space before it. */
void summary_print_remarks(FILE *to, const struct input *input);
