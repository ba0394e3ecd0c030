/* Learns all that it can about a finding, from debug information, source and memory. */
#pragma once

#include "explainer/evidence/diagnosis.h"

struct diagnosis *diagnose(const struct finding *given);
