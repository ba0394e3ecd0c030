/* What a course sets out with its lab: mem_space.c for mem.h, and memlib.c for mm.h. The student's
 * code gets ours for each function that it lacks, and the functions below use the student's own. */
#pragma once

#include "base/compiler.h"

/* Once, before any child: a memlib.c of the student's takes long to make its heap. */
void support_prepare(void);

void support_start(size_t arena_bytes);

/* The arena of mem.h, and the part of the heap of mm.h that mem_sbrk has given. */
struct range support_arena(void);
struct range support_heap(void);

/* Makes that heap empty, as the lab does before each mm_init. */
void support_reset_heap(void);
