/* Traces damage to its cause: a header smashed by a run-on is the neighbour's overflow. */
#pragma once

#include "runtime/heap/block.h"
#include "runtime/report/finding.h"

/* The finding for a block that is not intact. Every block that the same write ran over is set
 * aside, so that it is reported once. Hold the world. */
struct finding corruption_diagnose(struct block damaged, const char *call);
