/* For the tellers. */
#pragma once

#include "explainer/wording/pen.h"

INLINE void add_paragraph(FILE *details, const char *text)
{
    fputs("\n", details);
    pen_wrap(details, 0, 0, text);
}
