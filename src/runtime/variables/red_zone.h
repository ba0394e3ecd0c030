#pragma once

#include "runtime/shadow/marks.h"

/* Marks what follows a lasting variable, up to `size_with_red_zone` bytes from its start. */
INLINE void red_zone_mark(struct range bytes, size_t size_with_red_zone)
{
    marks_cover((struct range){bytes.end, bytes.start + size_with_red_zone}, MARK_OUTSIDE);
    marks_allow((struct range){align_down(bytes.end, SHADOW_WORD), bytes.end});
    if (bytes.end > bytes.start)
        marks_end(bytes.end);
}
