/* Where a loaded module lies. Takes no lock, and may run in a signal handler. */
#pragma once

#include "base/compiler.h"

#include <dlfcn.h>

/* From its first segment to its last, given what _dl_find_object said. That gives only one segment
 * of a program that has gaps between them, as one linked for larger pages has. */
struct range loaded_range(const struct dl_find_object *object);
