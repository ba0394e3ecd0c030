/* A finding as one line of JSON. docs/reports.md gives the format. */
#pragma once

#include "runtime/report/story.h"

enum { JSON_FORMAT = 1 };

/* Given this much room, the line is always whole: frames that would not fit are left out. */
enum { JSON_BYTES = 1024 * 1024 };

/* Adds `"name": "string"`, escaped. Not thread-safe. */
void json_add_string(struct text *text, const char *name, const char *string);

void json_add_story(struct text *text, const struct story *story);
