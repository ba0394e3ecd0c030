/* Says what the program's variables hold. */
#pragma once

#include "explainer/evidence/diagnosis.h"

/* "7", "start of block #2" or the like. The value's state is not VALUE_UNCERTAIN. */
const char *contents_of(const struct value *value, const struct diagnosis *diagnosis);
