/* Says what probably went wrong, when the evidence shows it. */
#pragma once

#include "explainer/evidence/diagnosis.h"

/* Gives the diagnosis the hint that fits best, if any does. */
void hint_choose(struct diagnosis *diagnosis);
