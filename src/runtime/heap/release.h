/* Freeing. Hold no lock: what it finds, it reports. */
#pragma once

#include "runtime/heap/block.h"
#include "runtime/heap/request.h"

/* Frees a block as `state`: STATE_FREED or STATE_MOVED. Any pointer may be given. */
void release_as(uintptr_t pointer, const struct call *call, enum state state);

void heap_free(void *pointer, const struct call *call);
