/* Says what probably went wrong, when the evidence shows it. */
#pragma once

#include "report/story.h"

/* Adds the hint that fits best and returns its id; or NULL, with nothing added. */
const char *hint_add(struct text *text, const struct story *story);
