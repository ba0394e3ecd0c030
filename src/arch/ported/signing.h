/* Code that signs its return address says so in its unwind rules, by an operation at which
 * libunwind 1.6 gives up. We take signatures off ourselves, so libunwind need not see it. */
#pragma once

#include "base/compiler.h"

/* `word` was read from `address`. Returns it with that operation made one that does nothing.
 * `rules` starts at an operation, and is moved on: read its words in rising order. */
uint64_t signing_hide(struct range *rules, uintptr_t address, uint64_t word);
