/* Resizing. Hold no lock: what it finds, it reports. */
#pragma once

#include "runtime/heap/request.h"

/* NULL, with the block left alone, if the memory cannot be had or the pointer is bad. */
void *heap_resize(void *pointer, const struct request *request);
