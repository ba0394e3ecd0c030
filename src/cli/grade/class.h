/* Grades a folder of submissions, several at once, each in a process of its own. */
#pragma once

#include "cli/grade/assignment.h"

struct class
{
    char **names; /* of the submissions' folders, in order */
    size_t count;
};

/* Leaves out the folder of tests, which may be NULL. Gives up with STATUS_BAD_USAGE if there is no
 * submission. */
struct class class_list(const char *folder, const char *tests);

/* Call it under runner_hold_signals. Adds each submission to the summary, and returns how many
 * there were: fewer than all if a signal came, which is then pending. */
size_t class_grade(const struct course_assignment *assignment, struct class class);
