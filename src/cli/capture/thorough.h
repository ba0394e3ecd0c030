/* --thorough: runs a program twice more, with every block hard against a guard page at its end,
 * and then at its start, so that a bad access is stopped at its own line. */
#pragma once

#include "cli/capture/capture.h"

#define THOROUGH_USAGE                                                                             \
    N_("  --thorough                 run it three times, to find the guilty line with no "         \
       "rebuild\n")

/* A flag_parser, and what it took. Gives up if the options leave no place for guard pages. */
bool thorough_take_flag(const char *word);
bool thorough_is_wanted(void);

/* `first` came of `plan`. Adds to its findings, or puts better ones in their place, and leaves
 * each mistake there once. Returns whether they changed. */
bool thorough_improve(struct capture *first, struct capture_plan plan);
