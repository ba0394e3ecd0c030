/* The text report: a finding laid out for a person, on one screen. */
#pragma once

#include "runtime/report/story.h"

enum { PAGE_BYTES = 64 * 1024 };

void page_add_story(struct text *text, const struct story *story, bool color);
