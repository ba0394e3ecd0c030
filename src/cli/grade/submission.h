/* Builds and tests the submission in the current folder. */
#pragma once

#include "cli/grade/assignment.h"

/* NULL if there is no build or it succeeded. Else what it printed, from malloc. */
char *submission_build(const struct course_assignment *assignment);

/* Takes over the JSON lines of one test: its findings, and then its verdict. */
typedef void run_handler(json_t *lines, double seconds);

void submission_test(const struct course_assignment *assignment, run_handler *handle);

/* In place of that: gives every test this verdict. `details` follows the reason in the feedback. */
void submission_refuse(const struct course_assignment *assignment, const char *verdict,
                       const char *reason, const char *details, run_handler *handle);
