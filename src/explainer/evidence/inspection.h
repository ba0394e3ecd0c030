/* What the program's memory shows, beyond the finding's own facts. */
#pragma once

#include "explainer/evidence/diagnosis.h"

/* Whether a string that was read past its block's end had been written past it first. */
bool diagnosis_string_was_overrun(const struct diagnosis *diagnosis);

/* Whether bytes that were read before a block's start had been written there first. */
bool diagnosis_start_was_overrun(const struct diagnosis *diagnosis);

/* Whether the canary shows that writing had gone past the block's end before a fence was hit. */
bool diagnosis_fence_came_late(const struct diagnosis *diagnosis);

/* Whether `address` lies in the stack of the thread at fault, or in a local that rebuilt code keeps
 * elsewhere. */
bool diagnosis_stack_holds(const struct diagnosis *diagnosis, uintptr_t address);
