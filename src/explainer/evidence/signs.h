/* What the bytes around a block, and the finding's own facts, give away. */
#pragma once

#include "explainer/evidence/story.h"

/* Whether a string that was read past its block's end had been written past it first. */
bool story_string_was_overrun(const struct story *story);

/* Whether bytes that were read before a block's start had been written there first. */
bool story_start_was_overrun(const struct story *story);

/* Whether the canary shows that writing had gone past the block's end before a fence was hit. */
bool story_fence_came_late(const struct story *story);

/* Whether `address` lies in the stack of the thread at fault, or in a local that rebuilt code keeps
 * elsewhere. */
bool story_stack_holds(const struct story *story, uintptr_t address);

/* Whether the load was of a whole local of eight bytes, of which only the first four were set. */
bool story_used_half_set_local(const struct story *story);

/* Nothing else makes the start of a live block wrong to free. */
bool finding_frees_open_file(const struct finding *finding);

/* Of a mismatched free: the right operator was used, but for a smaller object. */
INLINE bool finding_is_short_delete(const struct finding *finding)
{
    return finding->releaser == finding->block.family;
}
