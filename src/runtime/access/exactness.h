/* Whether every write to a place has been seen. Code that was not rebuilt, and the kernel when it
 * is called by such code, write without a word to the marks. */
#pragma once

#include "base/compiler.h"

/* For an address that has a mark. Set this_thread.busy first. */
bool exactness_holds_at(uintptr_t address);

/* Whether padding counts as set, as it does unless some code is optimised, or was rebuilt without
 * this plugin. */
bool exactness_of_padding(void);

/* Code of that second sort is running. */
void exactness_lose(void);
