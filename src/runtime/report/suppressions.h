/* The findings that the user has asked not to hear of: lines of KIND:PATTERN. */
#pragma once

#include "base/text.h"
#include "protocol/patterns.h"

enum { SUPPRESSION_BYTES = 1024 * 1024 };

/* Replaces the list with a file's. On failure, `error` gives `name`, the line and the cause. */
bool suppressions_read(int descriptor, const char *name, struct text *error);
bool suppressions_load(const char *path, struct text *error);

bool suppressions_exist(enum kind kind);
struct patterns suppressions_patterns(void);
