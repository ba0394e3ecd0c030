/* The text report: a finding laid out for a person, on one screen. */
#pragma once

#include "explainer/evidence/diagnosis.h"

/* In colour. */
const char *page_of(const struct diagnosis *diagnosis);
