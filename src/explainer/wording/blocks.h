/* The part of a report that tells a block's life. */
#pragma once

#include "explainer/evidence/diagnosis.h"

#include <stdio.h>

/* A place in that life, with its line and callers, less what the fault's lines have shown. */
void blocks_add_site(FILE *out, const struct diagnosis *diagnosis, const struct stack *stack);

/* The diagnosis's drawing, if it has one. */
void blocks_add_drawing(FILE *out, const struct diagnosis *diagnosis);

/* The block's size, where it was allocated, its drawing, and where it was freed. Adds nothing if
 * the finding has no block. */
void blocks_add_life(FILE *out, const struct diagnosis *diagnosis);
