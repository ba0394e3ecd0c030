/* The explainer's own memory. With none to be had it ends, and the runtime reports by itself. */
#pragma once

#include "base/compiler.h"

/* Gives back `pointer`, which must not be NULL. */
void *granted(void *pointer) __attribute__((returns_nonnull));

/* Zeroed. What a diagnosis holds is never freed, as the process is brief. */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull));
