/* The text report: a finding laid out for a person, on one screen. */
#pragma once

#include "explainer/evidence/story.h"

/* In colour. */
const char *page_of(const struct story *story);
