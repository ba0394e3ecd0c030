/* The parts of allocating that resizing needs. Hold no lock: what it finds, it reports. */
#pragma once

#include "runtime/heap/block.h"
#include "runtime/heap/request.h"

bool allocation_is_sampled(const struct request *request);

/* The slot that a block needs in a slab. */
size_t allocation_slot_bytes(const struct request *request);

void *allocation_make(const struct allocation *allocation);
