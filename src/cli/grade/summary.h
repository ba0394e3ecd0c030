/* Prints the verdicts as they come, as a student may see them, and then sums them up. */
#pragma once

#include "cli/grade/assignment.h"

/* A run_handler for a single submission. It also adds the lines to the files of results. */
void summary_add_run(json_t *lines, double seconds);

/* The same for all the runs of one submission of a class, each as [lines, seconds]. */
void summary_add_submission(const char *name, json_t *runs);

/* `compared` is whether outputs were meant to be. Returns the command's status. */
int summary_print(bool compared);
