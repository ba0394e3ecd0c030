/* How to get a better report than this one. */
#pragma once

#include "explainer/evidence/diagnosis.h"

#include <stdio.h>

/* Adds whole lines, or nothing. */
void advice_add(FILE *out, const struct diagnosis *diagnosis);
