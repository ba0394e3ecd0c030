/* What the kinds of finding are called. */
#pragma once

#include "runtime/report/finding.h"

/* As in JSON and suppression files: "heap-overflow". */
const char *kind_name(enum kind kind);

/* As in a sentence: "heap overflow". */
const char *kind_title(enum kind kind);

/* Ignores letter case, and takes a space or an underscore for a hyphen. KIND_COUNT if unknown. */
enum kind kind_named(const char *name, size_t length);
