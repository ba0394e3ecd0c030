/* The one sentence that says what happened. */
#pragma once

#include "runtime/report/story.h"

void message_add(struct text *text, const struct story *story);
