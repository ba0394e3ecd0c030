/* For the describers. */
#pragma once

#include "explainer/wording/style.h"

INLINE void add_paragraph(FILE *details, const char *text)
{
    fputs("\n", details);
    style_wrap(details, 0, 0, text);
}
