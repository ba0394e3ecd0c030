/* The flags of shell and fits, each of which takes only a few of the options. */
#pragma once

#include "base/compiler.h"

/* Whether `word` is a flag, and not "-" or "--". */
bool arena_flag_is(const char *word);

/* Applies it to `options` if `usage` shows it as "[--name=", and otherwise gives up. */
void arena_flag_apply(const char *word, const char *usage);
