/* Reads the process log of base/private_variables.h: was the submission really checked? */
#pragma once

#include "cli/capture/capture.h"

enum checks { CHECKS_NONE, CHECKS_HEAP, CHECKS_REDUCED, CHECKS_ALL };

struct completeness {
    char *unchecked;    /* why it had no checks, or too few, from malloc; or NULL */
    bool rebuilt;       /* all of its programs were built by `heapguard cc` */
    enum checks checks; /* the least of any of them */
    bool only_tools;    /* there was none, as in a run of cat */
    bool finished;      /* it got its last checks */
};

struct completeness completeness_read(const struct capture *capture, struct program program,
                                      enum checks required);
