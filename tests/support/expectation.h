/* The finding that a scenario's wrong run must give, while its corrected run stays silent. */
#pragma once

#include "tests/support/scenario.h"

enum { MARK_FAULT = 1, MARK_ALLOC = 2, MARK_FREE = 4, MARKS_LIVE = 3, MARKS_FREED = 7 };
enum { NO_BLOCK = -1, FINDINGS_STATUS = 23 };

struct expectation {
    const char *name, *options;
    const char *kind, *when;
    int status;
    unsigned marks; /* which stacks have to lead to the marked lines */
    long block_size;
};

/* `scenario` needs no name or options. Returns the finding. */
json_t *assert_as_expected(struct scenario scenario, struct expectation expected);
