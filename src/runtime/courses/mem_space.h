/* The default space of mem.h's arena. */
#pragma once

#include "base/compiler.h"

/* Whether `address` is in the default space or a static array: memory that lasts until exit. */
bool mem_space_is_lasting(uintptr_t address);
