/* The findings that the user has asked not to hear of: lines of KIND:PATTERN. */
#pragma once

#include "base/text.h"
#include "runtime/report/finding.h"

enum { SUPPRESSION_BYTES = 1024 * 1024 };

/* Replaces the list with a file's. On failure, `error` gives `name`, the line and the cause. */
bool suppressions_read(int descriptor, const char *name, struct text *error);
bool suppressions_load(const char *path, struct text *error);

bool suppressions_exist(enum kind kind);

/* Whether a pattern for `kind` matches all of `name`, or all that follows one of its slashes. */
bool suppressions_match(enum kind kind, const char *name);
