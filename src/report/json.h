/* A finding as one line of JSON. docs/reports.md gives the format. */
#pragma once

#include "report/story.h"

/* Given this much room, the line is always whole: frames that would not fit are left out. */
enum { JSON_BYTES = 1024 * 1024 };

void json_add_story(struct text *text, const struct story *story);
