/* The allocator that is being called, whatever its interface. The judge asks only for what is
 * defined. */
#pragma once

#include "lab/harness/shared_state.h"
#include "lab/harness/student.h"

/* Sets the allocator up, for the first time. */
void adapter_start(struct shared_state *shared);

/* Makes the call. `block` is what it frees or resizes, and `visit` is for mem_show. */
void *adapter_call(const struct call *call, void *block, tile_visitor *visit);

/* The one stretch of memory that the allocator has been given, so far; or an empty range. */
struct range adapter_space(void);

/* From the system or from mem_sbrk. */
size_t adapter_bytes_obtained(void);

/* Whether the allocator was given these bytes or has obtained them. */
bool adapter_owns(struct range bytes);
