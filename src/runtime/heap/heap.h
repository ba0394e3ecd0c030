/* The process heap. Thread-safe; nothing here changes errno. Call secret_choose first, and hold
 * no lock: what these functions find, they report. */
#pragma once

#include "runtime/heap/request.h"

/* NULL if the memory cannot be had, even after giving up the quarantine. */
void *heap_allocate(const struct request *request);

/* NULL, with the block left alone, if the memory cannot be had or the pointer is bad. */
void *heap_resize(void *pointer, const struct request *request);

/* Any pointer may be given. `state` is STATE_FREED or STATE_MOVED. */
void heap_free(void *pointer, const struct call *call);
void heap_free_as(uintptr_t pointer, const struct call *call, enum state state);

/* Unmaps what is due, or all that holds no live block, the quarantine included. */
void heap_trim(bool all);
