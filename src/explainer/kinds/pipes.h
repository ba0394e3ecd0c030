/* The part of a hang's report that says who holds a pipe open. */
#pragma once

#include "explainer/evidence/diagnosis.h"

#include <stdio.h>

/* False if no process was blocked on a pipe of the program's. */
bool pipes_describe(FILE *out, const struct diagnosis *diagnosis);
