/* What the kinds that are about a block share. */
#pragma once

#include "explainer/kinds/describers.h"

/* Tells the diagnosis and returns true, if it is of a bad pointer that was read from a block. */
bool described_poisoned_pointer(FILE *headline, FILE *details, const struct diagnosis *diagnosis);
