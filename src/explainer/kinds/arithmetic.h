#pragma once

#include "explainer/evidence/diagnosis.h"

/* For a finding of another kind, tells of the overflow or the shift that led to it, if any. */
void arithmetic_add_as_cause(FILE *details, const struct diagnosis *diagnosis);
