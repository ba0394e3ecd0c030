/* A folder of tests: NAME.in or NAME.check, and the other files of each NAME. */
#pragma once

#include "base/text.h"

enum { STATUS_NOT_JUDGED = -1 };

struct test {
    const char *name;
    struct text input;  /* with no bytes, the command's own stdin */
    struct text output; /* with no bytes, it is not compared */
    char **checker;     /* the command that judges the output instead; may be NULL */
    char **arguments;   /* may be NULL */
    int status;
    double points;
    bool hidden;
};

struct tests {
    struct test *each;
    size_t count;
};

/* In the order of their names, with 2 before 10. Reads every file now, so that a bad one ends the
 * command, with STATUS_BAD_USAGE, before there is any mark. They are never freed. */
struct tests tests_read(const char *folder, struct test defaults);
