/* Builds an allocator, tries it, and tells how it did: on stdout, and in the files of results. */
#pragma once

#include "lab/judge/rule.h"

/* Returns the command's exit status. */
int judge_run(struct judge *judge);

/* Leaves the files of results with one failed test, which shows the compiler's messages. */
void verdict_give_unbuilt(const char *source, const char *messages);
