/* The findings that the user has asked not to hear of: lines of KIND:PATTERN. The library reads
 * the file, and the explainer, which knows the names, does the matching. */
#pragma once

#include "base/text.h"
#include "protocol/kinds.h"

enum { SUPPRESSION_BYTES = 1024 * 1024 };

/* Each entry is a byte for the kind, the pattern, and a NUL. */
struct patterns {
    const char *entries;
    size_t size;
};

/* Replaces the list with a file's. On failure, `error` gives `name`, the line and the cause. */
bool suppressions_read(int descriptor, const char *name, struct text *error);
bool suppressions_load(const char *path, struct text *error);

bool suppressions_exist(enum kind kind);
struct patterns suppressions_patterns(void);

/* Whether a pattern for `kind` matches all of `name`, or all that follows one of its slashes.
 * None matches NULL or "". */
bool suppressions_match(struct patterns patterns, enum kind kind, const char *name);
