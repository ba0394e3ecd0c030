/* Gathers the story of a finding. */
#pragma once

#include "explainer/evidence/story.h"

/* All but what the later stages add. */
struct story *inquiry_into(const struct finding *finding);
