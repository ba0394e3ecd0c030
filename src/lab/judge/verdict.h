/* Tells how the allocator did: on stdout, and in the files of cli/results. */
#pragma once

#include "lab/judge/search.h"

/* A line for each rule, and the charges. A rule that no sequence got far enough to try has failed,
 * if that may be for another broken rule. Returns whether all passed. */
bool verdict_give(const struct search *search, bool scripted, bool colored);

/* Leaves the files of results with one failed test, which shows the compiler's messages. */
void verdict_give_unbuilt(const char *source, const char *messages);
