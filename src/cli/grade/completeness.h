/* Reads the process log of base/private_variables.h: was the submission really checked in this run?
 */
#pragma once

#include "cli/checked/checked.h"

struct completeness {
    char *unchecked; /* why some of it ran with no checks, from malloc; or NULL */
    bool rebuilt;    /* all of its programs were built by `heapguard cc` */
    bool only_tools; /* there was none, as in a run of cat */
    bool finished;   /* it got its last checks */
};

struct completeness completeness_read(const struct checked *checked, struct program program);
