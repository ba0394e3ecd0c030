/* Says what probably went wrong, when the evidence shows it. */
#pragma once

#include "explainer/evidence/story.h"

/* Gives the story the hint that fits best, if any does. */
void hint_choose(struct story *story);
