/* The files in which `grade` and `judge` leave their results. */
#pragma once

#include "base/compiler.h"

#include <jansson.h>

#define RESULTS_USAGE                                                                              \
    N_("  --junit=FILE               write the results as JUnit XML\n"                             \
       "  --gradescope=FILE          write them as Gradescope's results.json\n"                    \
       "  --json=FILE                write them as JSON lines\n")

/* A flag_parser for the three flags. */
bool results_take_flag(const char *word);

/* The same for --csv and --html, which only `grade` has. */
bool results_take_marks_flag(const char *word);

/* Whether a format was asked for that cannot hold a class. */
bool results_are_for_one(void);

/* A sentence for the top of the page, or NULL. It is not copied. */
void results_set_notice(const char *sentence);

/* Gives up with STATUS_BAD_USAGE if one of the files is this input, which may be NULL. */
void results_refuse_overwrite(const char *input);

/* Once the usage is known to be good. Empties the files, so that no earlier marks are left, or
 * gives up with STATUS_BAD_USAGE. */
void results_begin(void);

/* Takes over an array of JSON lines: the findings of one run or rule, and then its verdict. */
void results_add_run(json_t *run, double seconds);

/* Writes them all, or gives up with STATUS_BAD_USAGE. `suite` names the program or the source. */
void results_write(const char *suite);
