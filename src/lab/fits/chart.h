/* An SVG picture of each policy's arena over time, side by side. */
#pragma once

#include "lab/fits/replay.h"
#include "lab/shell/operation.h"

struct chart {
    const char *subject; /* any text at all */
    size_t arena_bytes;
    struct panel panels[POLICY_COUNT]; /* on one scale */
};

void chart_write(const struct chart *chart, FILE *stream);
