/* Gathers the diagnosis of a finding. */
#pragma once

#include "explainer/evidence/diagnosis.h"

/* All but what the later stages add. */
struct diagnosis *inquiry_into(const struct finding *finding);
