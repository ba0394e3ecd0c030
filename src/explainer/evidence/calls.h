/* Which function the user's line called, if the fault lies inside one. */
#pragma once

#include "explainer/evidence/diagnosis.h"

/* Functions whose pointers are all strings. */
#define TAKE_STRINGS                                                                               \
    "strcmp strncmp strcasecmp strcpy strncpy strcat strncat strlen strstr strtok strcspn strspn " \
    "puts atoi"

/* As the source calls it, not escaped; or "". The diagnosis needs its fault and its statement. */
const char *calls_at_fault(const struct diagnosis *diagnosis);
