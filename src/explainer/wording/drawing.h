/* A small picture of a block or an array, with the place that was wrongly used marked under it:
 *
 *     | [0] [1] ... [6] | [7]
 *                         ^^^ 8 bytes past the end
 */
#pragma once

#include "explainer/evidence/diagnosis.h"

/* Two lines, without endings. */
struct drawing {
    const char *cells, *marks;
};

/* `cells` is NULL if the finding has nothing to draw. */
struct drawing drawing_of(const struct diagnosis *diagnosis);
