/* A map of an arena in characters. */
#pragma once

#include "runtime/arena/arena.h"

/* On stdout. It is scaled to the part that has ever been used. */
void map_print(struct arena *arena);
