/* A small picture of a block, with the place that was wrongly used marked under it:
 *
 *     | [0] [1] ... [6] | [7]
 *                         ^^^ 8 bytes past the end
 */
#pragma once

#include "runtime/report/story.h"

/* Fills the two lines, without endings. False if the finding has nothing to draw. */
bool drawing_make(struct text *cells, struct text *marks, const struct story *story);
