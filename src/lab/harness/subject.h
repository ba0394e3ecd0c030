/* The allocator that is being called, whatever its interface. The judge asks only for what is
 * defined. */
#pragma once

#include "lab/harness/sheet.h"
#include "lab/harness/student.h"

/* Sets the allocator up, for the first time. */
void subject_start(struct sheet *sheet);

/* Makes the call. `block` is what it frees or resizes, and `visit` is for mem_show. */
void *subject_call(const struct call *call, void *block, tile_visitor *visit);

/* The one stretch of memory that the allocator has been given, so far; or an empty range. */
struct range subject_space(void);

/* From the system or from mem_sbrk. */
size_t subject_bytes_obtained(void);

/* Whether the allocator was given these bytes or has obtained them. */
bool subject_owns(struct range bytes);
