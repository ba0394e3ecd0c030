/* What the teacher asked of `heapguard grade`. */
#pragma once

#include "cli/grade/completeness.h"
#include "cli/grade/tests.h"

struct course_assignment {
    char **command;    /* PROGRAM and its arguments */
    const char *build; /* a command for sh, or NULL */
    struct tests tests;
    unsigned memory_share; /* in per cent */
    enum checks required;
    bool thorough;
    const char *class; /* the folder of submissions, or NULL for the one in the current folder */
    unsigned jobs;
};
