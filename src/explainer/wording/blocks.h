/* The part of a report that tells a block's life. */
#pragma once

#include "explainer/evidence/diagnosis.h"

#include <stdio.h>

/* A step in that life: a paragraph that opens with a line such as "freed at %s", which is given
 * style_site. Its source line and callers follow, less what the fault's lines have shown. */
void blocks_add_event(FILE *out, const struct diagnosis *diagnosis, const struct stack *stack,
                      const char *format, ...) PRINTF_LIKE(4, 5);

/* The diagnosis's drawing, if it has one. */
void blocks_add_drawing(FILE *out, const struct diagnosis *diagnosis);

/* The block's size, where it was allocated, its drawing, and where it was freed. Adds nothing if
 * the finding has no block. */
void blocks_add_life(FILE *out, const struct diagnosis *diagnosis);
