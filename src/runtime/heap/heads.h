/* Memory for the heads of big slabs: their descriptors and records. Every call touches a head, and
 * on small pages that would cost a miss in the TLB, so heads share huge pages. Thread-safe. */
#pragma once

#include "base/compiler.h"

#define HUGE_PAGE (2 * MIB)

/* Zeroed, and at most HUGE_PAGE. NULL if the memory cannot be had. */
void *heads_allocate(size_t bytes);
void heads_free(void *head, size_t bytes);
