/* Functions such as xmalloc and xstrdup, which only get a block for their callers. */
#pragma once

#include "explainer/evidence/diagnosis.h"

/* Makes a leak's allocating stack lead with the caller of any such helpers. */
void helpers_pass_over(struct diagnosis *diagnosis);

/* How many of the user's frames come before the lead. The stack may be NULL. */
size_t helpers_count(const struct stack *stack);
