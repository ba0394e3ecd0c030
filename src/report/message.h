/* The one sentence that says what happened. */
#pragma once

#include "report/story.h"

void message_add(struct text *text, const struct story *story);
