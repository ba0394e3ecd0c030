/* Memory for the descriptors and records of big slabs. Every call touches those, and on small pages
 * that would cost a miss in the TLB, so they share huge pages. Thread-safe. */
#pragma once

#include "base/compiler.h"

#define HUGE_PAGE (2 * MIB)

/* Zeroed, and at most HUGE_PAGE. NULL if the memory cannot be had. */
void *metadata_allocate(size_t bytes);
void metadata_free(void *metadata, size_t bytes);
