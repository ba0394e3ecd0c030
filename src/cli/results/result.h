/* One run or rule, worth one point. */
#pragma once

#include "base/compiler.h"

#include <jansson.h>

struct result {
    const char *name;
    bool passed;
    const char *reason; /* one line on why it failed; may be NULL */
    const char *output; /* the report for the student; may be NULL */
    double seconds;
    json_t *lines; /* for --json: an array of objects, findings as a rule; may be NULL */
};
