/* What the compiler noted of the lines that may give a local its value. */
#pragma once

#include "explainer/evidence/diagnosis.h"
#include "protocol/assignments.h"

struct assignments {
    bool known;
    const struct assignment *each; /* in the order of the function's code */
    size_t count;
};

/* For the diagnosis's variable, seen from the line that its function has come to. */
struct assignments assignments_of(const struct diagnosis *diagnosis);

/* The last one, if it surely ran and is a call; or NULL. */
const struct assignment *assignments_last_call(struct assignments assignments);
