/* What `heapguard explain` says of each kind: one table for each subject, and each kind in one. */
#pragma once

#include "base/translate.h"
#include "protocol/kinds.h"

/* The tests build and run both examples, so each is the body of a main, or whole functions. Only
 * the wrong one has a comment, and so is translated. */
struct lesson {
    const char *summary, *meaning, *wrong, *right;
    const char *needs; /* the command that finds it, if plain `heapguard run` does not */
};

/* A new table is named here and in command.c. */
extern const struct lesson heap_lessons[KIND_COUNT];
extern const struct lesson variable_lessons[KIND_COUNT];
extern const struct lesson thread_lessons[KIND_COUNT];
extern const struct lesson crash_lessons[KIND_COUNT];
extern const struct lesson undefined_lessons[KIND_COUNT];
