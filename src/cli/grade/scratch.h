/* Grades one submission of a class in a copy, which it may wreck. */
#pragma once

#include "cli/grade/assignment.h"

#include <dirent.h>

/* In a process of its own, which it moves into the empty folder `scratch`. Both give an array with
 * [lines, seconds] for each test. */
json_t *scratch_grade(const struct course_assignment *assignment, const char *name,
                      const char *scratch);
json_t *scratch_refuse(const struct course_assignment *assignment, const char *reason);

/* For scandir: leaves out what editors, git and the archives of macOS add. */
int scratch_is_visible(const struct dirent *entry);
