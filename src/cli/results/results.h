/* The files in which `grade` and `judge` leave their results: --json, --junit and --gradescope.
 * Strings may hold any bytes, and come out as valid text. */
#pragma once

#include "base/compiler.h"

#include <jansson.h>

#define RESULTS_USAGE                                                                              \
    "  --junit=FILE               write the results as JUnit XML\n"                                \
    "  --gradescope=FILE          write them as Gradescope's results.json\n"                       \
    "  --json=FILE                write them as JSON lines\n"

/* One run or rule, worth one point. */
struct result {
    const char *name;
    bool passed;
    const char *reason; /* one line on why it failed; may be NULL */
    const char *output; /* the report for the student; may be NULL */
    double seconds;
    json_t *lines; /* for --json: an array of objects, findings as a rule; may be NULL */
};

/* A flag_taker for the three flags. */
bool results_take_flag(const char *word);

/* Once the usage is known to be good. Empties the files, so that no earlier marks are left, or
 * gives up with STATUS_BAD_USAGE. */
void results_begin(void);

/* Copies the strings, and takes over `lines`. */
void results_add(struct result result);

/* Writes them all, or gives up with STATUS_BAD_USAGE. `suite` names the program or the source. */
void results_write(const char *suite);
