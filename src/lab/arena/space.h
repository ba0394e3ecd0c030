/* Memory for an arena to manage, mapped between two guard pages. */
#pragma once

#include "base/compiler.h"

/* An empty range at 0 if it cannot be had. No page of it is touched. */
struct range space_map(size_t bytes);
void space_unmap(struct range space);
