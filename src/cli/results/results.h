/* The files in which `grade` and `judge` leave their results: --json, --junit and --gradescope.
 * Strings may hold any bytes, and come out as valid text. */
#pragma once

#include "cli/results/result.h"

#define RESULTS_USAGE                                                                              \
    "  --junit=FILE               write the results as JUnit XML\n"                                \
    "  --gradescope=FILE          write them as Gradescope's results.json\n"                       \
    "  --json=FILE                write them as JSON lines\n"

/* A flag_taker for the three flags. */
bool results_take_flag(const char *word);

/* Gives up with STATUS_BAD_USAGE if one of the files is this input, which may be NULL. */
void results_spare(const char *input);

/* Once the usage is known to be good. Empties the files, so that no earlier marks are left, or
 * gives up with STATUS_BAD_USAGE. */
void results_begin(void);

/* Copies the strings, and takes over `lines`. */
void results_add(struct result result);

/* Writes them all, or gives up with STATUS_BAD_USAGE. `suite` names the program or the source. */
void results_write(const char *suite);
